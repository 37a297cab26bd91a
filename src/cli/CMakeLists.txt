add_executable(quincunx
    common/batch.c
    common/coordinate_list.c
    common/flags.c
    common/json.c
    common/progress.c
    common/report.c
    common/shared_flags.c
    common/text_records.c
    common/view_list.c
    bake.c
    compare.c
    convert.c
    distortion.c
    info.c
    main.c
    map.c
    project.c
    shader.c
    view.c)
target_link_libraries(quincunx PRIVATE quincunx_analysis quincunx_map quincunx_viewer PkgConfig::JANSSON)
set_target_properties(quincunx PROPERTIES RUNTIME_OUTPUT_DIRECTORY ${PROJECT_BINARY_DIR})

# A command that needs more than its one file says so in a .cmake file beside it.
file(GLOB command_extras CONFIGURE_DEPENDS *.cmake)
foreach(extra IN LISTS command_extras)
    include(${extra})
endforeach()
