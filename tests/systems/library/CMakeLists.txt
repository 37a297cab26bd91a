# The library and its own tests, for scripts/check-system.sh. Debian has neither cmocka nor libpng
# for the other systems, so stand_ins/ has the little of each that these tests use.
cmake_minimum_required(VERSION 3.21)
project(quincunx_elsewhere C)
set(root ${PROJECT_SOURCE_DIR}/../../..)
set(tests ${root}/tests)
set(CMAKE_C_STANDARD 11)
add_subdirectory(${root} quincunx)
enable_testing()

add_library(support STATIC
    ${tests}/lighting/reference.c
    ${tests}/lighting/skies.c
    ${tests}/projection/paper.c
    ${tests}/resample/scenes.c
    ${tests}/support/check.c
    ${tests}/support/compare.c
    ${tests}/support/reference.c)
target_include_directories(support PUBLIC stand_ins ${tests} ${root}/src)
target_compile_definitions(support PUBLIC _GNU_SOURCE SOURCE_DIR="${root}"
    BUILD_DIR="${PROJECT_BINARY_DIR}" $<$<BOOL:${QUINCUNX_PLAIN}>:QX_PLAIN>)
target_link_libraries(support PUBLIC quincunx::static m)

set(suites projection.maps resample.api)
if(NOT QUICK_SUITES)
    list(APPEND suites projection.properties projection.rivals lighting.api lighting.prefilter
        lighting.sun resample.accuracy resample.aliasing resample.energy resample.fit
        resample.paths resample.stream)
endif()
foreach(suite IN LISTS suites)
    string(REPLACE . /test_ file ${suite})
    string(REPLACE . _ program ${suite})
    add_executable(${program} ${tests}/${file}.c)
    target_link_libraries(${program} PRIVATE support)
    add_test(NAME ${suite} COMMAND ${program})
endforeach()

# On Windows this one goes through the DLL.
add_executable(results results.c)
target_link_libraries(results PRIVATE $<IF:$<BOOL:${WIN32}>,quincunx::shared,quincunx::static>)
set_target_properties(quincunx_shared PROPERTIES RUNTIME_OUTPUT_DIRECTORY ${PROJECT_BINARY_DIR})
add_test(NAME results COMMAND results results.txt)
