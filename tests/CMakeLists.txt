find_package(PkgConfig REQUIRED)
pkg_check_modules(CMOCKA REQUIRED IMPORTED_TARGET cmocka)

add_library(test_support STATIC support/check.c support/reference.c)
target_include_directories(test_support PUBLIC .)
target_compile_definitions(test_support PUBLIC SOURCE_DIR="${PROJECT_SOURCE_DIR}")
target_link_libraries(test_support PUBLIC PkgConfig::CMOCKA quincunx_support)

function(set_test_environment name)
    set(environment
        "QUINCUNX=$<TARGET_FILE:quincunx>"
        "QUINCUNX_BUILD=${PROJECT_BINARY_DIR}"
        "PYTHONPATH=${PROJECT_SOURCE_DIR}/tests/support"
        "PYTHONDONTWRITEBYTECODE=1")
    if(QUINCUNX_SANITIZE)
        list(APPEND environment "QUINCUNX_SANITIZED=1"
            "ASAN_OPTIONS=exitcode=99:allocator_may_return_null=1"
            "UBSAN_OPTIONS=exitcode=99:print_stacktrace=1"
            "LSAN_OPTIONS=print_suppressions=0:suppressions=${PROJECT_SOURCE_DIR}/tests/support/leaks.supp")
    endif()
    set_tests_properties(${name} PROPERTIES ENVIRONMENT "${environment}" TIMEOUT 900)
endfunction()

# add_c_test(NAME [SOURCES ...] [LIBRARIES ...]) builds test_NAME.c as a cmocka program.
function(add_c_test name)
    cmake_parse_arguments(test "" "" "SOURCES;LIBRARIES" ${ARGN})
    get_filename_component(group ${CMAKE_CURRENT_SOURCE_DIR} NAME)
    add_executable(test_${group}_${name} test_${name}.c ${test_SOURCES})
    target_link_libraries(test_${group}_${name} PRIVATE test_support ${test_LIBRARIES})
    add_test(NAME ${group}.${name} COMMAND test_${group}_${name})
    set_test_environment(${group}.${name})
endfunction()

# add_python_test(NAME) runs test_NAME.py, which drives the built program as a user would.
function(add_python_test name)
    get_filename_component(group ${CMAKE_CURRENT_SOURCE_DIR} NAME)
    add_test(NAME ${group}.${name}
        COMMAND ${QUINCUNX_PYTHON} ${PROJECT_SOURCE_DIR}/tests/support/run_suite.py
                ${CMAKE_CURRENT_SOURCE_DIR}/test_${name}.py)
    set_tests_properties(${group}.${name} PROPERTIES SKIP_RETURN_CODE 77)
    set_test_environment(${group}.${name})
endfunction()

# add_skipped_test(NAME REASON) stands for a suite that this build cannot run.
function(add_skipped_test name reason)
    get_filename_component(group ${CMAKE_CURRENT_SOURCE_DIR} NAME)
    add_test(NAME ${group}.${name} COMMAND ${CMAKE_COMMAND} -E echo "skipped: ${reason}")
    set_tests_properties(${group}.${name} PROPERTIES SKIP_REGULAR_EXPRESSION "skipped: ")
endfunction()

file(GLOB groups CONFIGURE_DEPENDS */CMakeLists.txt)
foreach(group IN LISTS groups)
    get_filename_component(folder ${group} DIRECTORY)
    add_subdirectory(${folder})
    # Test programs find the optional codecs beside themselves, as the program does.
    get_filename_component(name ${folder} NAME)
    file(CREATE_LINK ${PROJECT_BINARY_DIR}/codecs ${CMAKE_CURRENT_BINARY_DIR}/${name}/codecs SYMBOLIC)
endforeach()
