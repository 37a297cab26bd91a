# The stand-ins are compiled in every build, so that they are always checked.
add_library(quincunx_viewer_absent OBJECT absent.c)
add_library(quincunx_video_absent OBJECT video_absent.c)
target_link_libraries(quincunx_viewer_absent PRIVATE quincunx_support)
target_link_libraries(quincunx_video_absent PRIVATE quincunx_support glad)

if(NOT QUINCUNX_VIEWER)
    add_library(quincunx_viewer STATIC $<TARGET_OBJECTS:quincunx_viewer_absent>)
    target_link_libraries(quincunx_viewer PUBLIC quincunx_support)
    return()
endif()

include(${PROJECT_SOURCE_DIR}/third_party/viewer.cmake)

add_library(quincunx_viewer STATIC
    ../platform/file_watch.c
    ../platform/folder.c
    app.c
    atlas.c
    camera.c
    colour.c
    controls.c
    details.c
    export.c
    first_view.c
    icon.c
    inbox.c
    input.c
    loader.c
    motion.c
    overlay.c
    playlist.c
    pyramid.c
    renderer.c
    rows.c
    screenshot.c
    stage.c
    still.c
    text.c
    video_frame.c
    video_sniff.c
    window.c)
target_link_libraries(quincunx_viewer PUBLIC quincunx_image quincunx_gpu PkgConfig::GLFW
    PRIVATE PkgConfig::LCMS cglm_headers stb_truetype)

if(MPV_INCLUDE_DIR)
    target_sources(quincunx_viewer PRIVATE mpv_library.c video.c)
    target_include_directories(quincunx_viewer SYSTEM PRIVATE ${MPV_INCLUDE_DIR})
    set_property(GLOBAL APPEND PROPERTY QUINCUNX_DEB_RECOMMENDS libmpv2)
else()
    target_sources(quincunx_viewer PRIVATE $<TARGET_OBJECTS:quincunx_video_absent>)
endif()

set(shaders ${PROJECT_SOURCE_DIR}/shaders)
set(view_files tonemap.glsl view_lens.glsl view_layout.glsl view_texels.glsl view.frag)
foreach(file IN LISTS view_files ITEMS overlay.frag)
    string(MAKE_C_IDENTIFIER ${file} name)
    quincunx_embed(quincunx_viewer ${name} ${shaders}/${file})
endforeach()
quincunx_embed(quincunx_viewer overlay_font ${QUINCUNX_FONT})

# Every mode is validated, and each switch both ways. The digits are those of renderer.c's switches.
quincunx_validate_shader(overlay frag ${shaders}/overlay.frag)
list(TRANSFORM view_files PREPEND ${shaders}/)
foreach(variant 00000000 11100111 21010010 30101001 41001100 51010111)
    set(defines ${CMAKE_CURRENT_BINARY_DIR}/switches_${variant}.glsl)
    string(REGEX REPLACE "(.)(.)(.)(.)(.)(.)(.)(.)" [[
#define MODE \1
#define FINE \2
#define SQUARE_SOURCE \3
#define PARTIAL \4
#define VIDEO \5
#define HDR \6
#define ALPHA \7
#define GRATICULE \8
]] text ${variant})
    file(CONFIGURE OUTPUT ${defines} CONTENT "${text}")
    quincunx_validate_shader(view_${variant} frag ${defines} ${shaders}/quincunx.glsl ${view_files})
endforeach()

install(FILES ${PROJECT_SOURCE_DIR}/assets/quincunx.desktop
    DESTINATION ${CMAKE_INSTALL_DATADIR}/applications)
install(FILES ${PROJECT_SOURCE_DIR}/assets/quincunx.svg
    DESTINATION ${CMAKE_INSTALL_DATADIR}/icons/hicolor/scalable/apps)
if(QUINCUNX_FONT_LICENCE)
    install(FILES ${QUINCUNX_FONT_LICENCE} DESTINATION ${CMAKE_INSTALL_DOCDIR}
        RENAME font-copyright)
endif()
