# Any compiler builds the targets with replay.c. run.sh builds them with Clang's libFuzzer.
option(QUINCUNX_FUZZ "Link the fuzz targets to libFuzzer" OFF)

# The targets never run the vector code, which would take minutes to instrument.
if(QUINCUNX_FUZZ)
    foreach(isa IN LISTS instruction_sets)
        target_compile_options(quincunx_${isa} PRIVATE -O0 -g0 -fno-sanitize=all)
    endforeach()
endif()

foreach(name boxes coordinates credits file geojson texture xmp y4m)
    add_executable(fuzz_${name} fuzz_${name}.c)
    target_link_libraries(fuzz_${name} PRIVATE quincunx_pipeline)
    if(QUINCUNX_FUZZ)
        target_link_options(fuzz_${name} PRIVATE -fsanitize=fuzzer)
    else()
        target_sources(fuzz_${name} PRIVATE replay.c)
        target_link_libraries(fuzz_${name} PRIVATE test_support)
    endif()
endforeach()

set(src ${PROJECT_SOURCE_DIR}/src)
target_sources(fuzz_coordinates PRIVATE ${src}/cli/common/coordinate_list.c ${src}/cli/common/text_records.c)
target_sources(fuzz_boxes PRIVATE ${src}/media/video/boxes.c)
target_link_libraries(fuzz_geojson PRIVATE quincunx_map)

add_python_test(replay)
