# Someone else's project. It fetches quincunx from REPOSITORY, or else finds it installed.
cmake_minimum_required(VERSION 3.21)
project(user LANGUAGES C)

if(REPOSITORY)
    include(FetchContent)
    FetchContent_Declare(quincunx GIT_REPOSITORY ${REPOSITORY} GIT_TAG main)
    FetchContent_MakeAvailable(quincunx)
else()
    find_package(quincunx 0.1 REQUIRED)
    find_package(quincunx REQUIRED) # as a second folder of the project might
endif()

add_executable(user user.c)
target_link_libraries(user PRIVATE quincunx::quincunx)
configure_file(${quincunx_SHADER_DIR}/quincunx.glsl . COPYONLY)
install(TARGETS user)
