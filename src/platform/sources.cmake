# The files that implement this folder's headers on the system being built for. A port adds a
# folder, and its lists here. libquincunx needs only the first.
if(WIN32)
    set(platform_library_sources plain/pages.c windows/threads.c)
elseif(CMAKE_SYSTEM_NAME STREQUAL WASI)
    set(platform_library_sources plain/pages.c plain/threads.c)
else()
    set(platform_library_sources posix/pages.c posix/threads.c)
endif()
set(platform_program_sources
    linux/file_watch.c
    linux/folder.c
    linux/folder_watch.c
    linux/headless_gl.c
    linux/heap.c
    linux/output_file.c
    linux/shared_library.c
    posix/cleanup.c
    posix/file_stamp.c
    posix/hush.c
    posix/input_file.c
    posix/paths.c)
list(TRANSFORM platform_library_sources PREPEND ${CMAKE_CURRENT_LIST_DIR}/)
