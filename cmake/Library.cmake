# libquincunx: the maps, the resampler and the baker.
if(UNIX)
    find_package(Threads REQUIRED)
    set(system_libraries Threads::Threads m)
endif()
include(src/platform/sources.cmake)

set(library_sources
    ${platform_library_sources}
    src/lighting/bake.c
    src/lighting/harmonics.c
    src/lighting/sky.c
    src/lighting/sun.c
    src/lighting/tree.c
    src/pixels/parallel.c
    src/projection/isa.c
    src/projection/layout.c
    src/projection/maps.c
    src/projection/sphere.c
    src/projection/squares.c
    src/resample/api.c
    src/resample/arguments.c
    src/resample/fit.c
    src/resample/job.c
    src/resample/linearise.c
    src/resample/plan.c
    src/resample/prepare.c
    src/resample/source.c
    src/resample/stream.c)

# These are written once over src/projection/simd.h, and compiled once for each instruction set.
file(GLOB layout_sources CONFIGURE_DEPENDS src/projection/layouts/*.c)
set(vector_sources
    ${layout_sources}
    src/lighting/prefilter.c
    src/projection/batch_double.c
    src/projection/batch_float.c
    src/resample/area.c
    src/resample/interpolate.c
    src/resample/locate.c
    src/resample/reach.c
    src/resample/rows.c
    src/resample/shrink.c
    src/resample/tile.c)

set(instruction_sets portable)
if(QUINCUNX_PLAIN)
    add_compile_definitions(QX_PLAIN)
elseif(CMAKE_SYSTEM_PROCESSOR MATCHES "x86_64|AMD64")
    list(APPEND instruction_sets avx2 avx512)
    set(flags_avx2 -mavx2 -mfma)
    set(flags_avx512 -mavx2 -mfma -mavx512f -mavx512bw -mavx512dq -mavx512vl)
    # On Windows, GCC spills these vectors to a stack that it has not aligned for them.
    if(WIN32 AND CMAKE_C_COMPILER_ID STREQUAL GNU)
        list(APPEND flags_avx2 -Wa,-muse-unaligned-vector-move)
        list(APPEND flags_avx512 -Wa,-muse-unaligned-vector-move)
    endif()
endif()

add_library(quincunx_common OBJECT ${library_sources})
set(object_libraries quincunx_common)
foreach(isa IN LISTS instruction_sets)
    add_library(quincunx_${isa} OBJECT ${vector_sources})
    target_compile_options(quincunx_${isa} PRIVATE ${flags_${isa}})
    target_compile_definitions(quincunx_${isa} PRIVATE QX_ISA=${isa} QX_ISA_IS_${isa})
    list(APPEND object_libraries quincunx_${isa})
endforeach()

set(library_objects)
foreach(target IN LISTS object_libraries)
    target_include_directories(${target} PRIVATE src src/include)
    target_compile_definitions(${target} PRIVATE QX_BUILDING_LIBRARY)
    list(APPEND library_objects $<TARGET_OBJECTS:${target}>)
endforeach()

add_library(quincunx_static STATIC ${library_objects})
add_library(quincunx_shared SHARED ${library_objects})
foreach(target quincunx_static quincunx_shared)
    set_target_properties(${target} PROPERTIES OUTPUT_NAME quincunx LINKER_LANGUAGE C)
    target_include_directories(${target} INTERFACE
        $<BUILD_INTERFACE:${PROJECT_SOURCE_DIR}/src/include>
        $<INSTALL_INTERFACE:${CMAKE_INSTALL_INCLUDEDIR}>)
    target_link_libraries(${target} PRIVATE ${system_libraries})
endforeach()
set_target_properties(quincunx_shared PROPERTIES VERSION ${PROJECT_VERSION} SOVERSION 0)
if(MSVC) # where a DLL has a quincunx.lib of its own
    set_target_properties(quincunx_static PROPERTIES OUTPUT_NAME quincunx_static)
endif()
