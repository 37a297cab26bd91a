if(QUINCUNX_VIEWER)
    add_subdirectory(${PROJECT_SOURCE_DIR}/examples/skybox ${PROJECT_BINARY_DIR}/examples/skybox)
    if(QUINCUNX_SANITIZE)
        target_sources(skybox PRIVATE ../support/sanitizer_setup.c)
    endif()
    add_python_test(skybox)
endif()

# The pages run no C of ours.
if(NOT QUINCUNX_SANITIZE)
    add_python_test(pages)
    set_tests_properties(examples.pages PROPERTIES FIXTURES_REQUIRED node_modules)
endif()
