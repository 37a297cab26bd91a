include(${PROJECT_SOURCE_DIR}/third_party/codecs.cmake)

# What every codec may use, whether it is in the program or loaded by it.
add_library(quincunx_codec_support STATIC
    ../platform/input_file.c
    bands.c
    codec.c
    credits.c
    inks.c
    iptc.c
    picture.c
    reader.c
    rearrange.c
    tags.c
    text.c)
target_link_libraries(quincunx_codec_support PUBLIC quincunx_support PkgConfig::LCMS)

add_library(quincunx_image STATIC
    ../platform/litter.c
    ../platform/output_file.c
    ../platform/shared_library.c
    codecs/jpeg_guard.c
    codecs/jpeg_metadata.c
    codecs/jpeg_planes.c
    codecs/jpeg_read.c
    codecs/jpeg_write.c
    codecs/png_pixels.c
    codecs/png_read.c
    codecs/png_write.c
    codecs/radiance_read.c
    codecs/radiance_write.c
    codecs/stb.c
    colour.c
    exif.c
    faces.c
    format.c
    metadata.c
    panorama.c
    panorama_decode.c
    placement.c
    placement_gpano.c
    placement_write.c
    save.c
    sky_colours.c
    tonemap.c
    xmp_names.c
    xmp_read.c
    xmp_write.c)
target_link_libraries(quincunx_image
    PUBLIC quincunx_codec_support
    PRIVATE PkgConfig::LIGHT_CODECS stb_image ${CMAKE_DL_LIBS})

# The program looks for the other codecs in these two folders, counted from its own.
file(RELATIVE_PATH codecs_installed
    ${CMAKE_INSTALL_FULL_BINDIR} ${CMAKE_INSTALL_FULL_LIBDIR}/quincunx)
set_property(SOURCE format.c PROPERTY COMPILE_DEFINITIONS
    CODECS_IN_BUILD="codecs"
    CODECS_INSTALLED="${codecs_installed}"
    CODEC_SUFFIX="${CMAKE_SHARED_MODULE_SUFFIX}")

set(sources_tiff codecs/tiff_file.c codecs/tiff_metadata.c codecs/tiff_read.c codecs/tiff_write.c)
set(sources_openexr codecs/exr_attributes.cpp codecs/exr_read.cpp codecs/exr_write.cpp)
set(sources_webp codecs/webp.c)
set(sources_avif codecs/avif.c)
set(sources_fits codecs/fits.c codecs/fits_file.c)
set(debian_fits libcfitsio10)
set(debian_tiff libtiff6)
set(debian_openexr libopenexr-3-1-30)
set(debian_webp libwebp7 libwebpmux3)
set(debian_avif libavif15)

if(openexr IN_LIST found_codecs)
    enable_language(CXX)
endif()
add_custom_target(quincunx_codecs)
add_dependencies(quincunx_image quincunx_codecs)
foreach(codec IN LISTS found_codecs)
    add_library(codec_${codec} MODULE ${sources_${codec}})
    target_link_libraries(codec_${codec} PRIVATE quincunx_codec_support PkgConfig::CODEC_${codec})
    set_target_properties(codec_${codec} PROPERTIES
        PREFIX "" OUTPUT_NAME ${codec} LIBRARY_OUTPUT_DIRECTORY ${PROJECT_BINARY_DIR}/codecs
        CXX_STANDARD 17 CXX_EXTENSIONS OFF CXX_VISIBILITY_PRESET hidden)
    add_dependencies(quincunx_codecs codec_${codec})
    install(TARGETS codec_${codec} LIBRARY DESTINATION ${CMAKE_INSTALL_LIBDIR}/quincunx)
    set_property(GLOBAL APPEND PROPERTY QUINCUNX_DEB_RECOMMENDS ${debian_${codec}})
endforeach()
