add_executable(quincunx
    batch.c
    compare.c
    convert.c
    coordinate_list.c
    distortion.c
    flags.c
    info.c
    main.c
    map.c
    progress.c
    project.c
    report.c
    shader.c
    shared_flags.c
    text_records.c
    view.c)
target_link_libraries(quincunx PRIVATE quincunx_convert quincunx_map quincunx_image quincunx_gpu quincunx_viewer)
set_target_properties(quincunx PROPERTIES RUNTIME_OUTPUT_DIRECTORY ${PROJECT_BINARY_DIR})

# A command that needs more than its one file says so in a .cmake file beside it.
file(GLOB command_extras CONFIGURE_DEPENDS *.cmake)
foreach(extra IN LISTS command_extras)
    include(${extra})
endforeach()
