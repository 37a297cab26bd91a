# What every codec may use, whether it is in the program or loaded by it.
add_library(quincunx_codec_support STATIC bands.c byte_reader.c codec.c header.c)
target_link_libraries(quincunx_codec_support PUBLIC quincunx_metadata quincunx_pixels quincunx_platform)

# A format is a folder. These are light, and are built in.
file(GLOB built_in CONFIGURE_DEPENDS jpeg/*.c png/*.c radiance/*.c stb/*.c y4m/*.c
    texture/*.c texture/bc6h/*.c)
add_library(quincunx_media STATIC ${built_in} carry.c faces.c format.c reader.c reader_decode.c writer.c)
target_link_libraries(quincunx_media
    PUBLIC quincunx_codec_support
    PRIVATE PkgConfig::LIGHT_CODECS stb_image)

# The program looks for the others in these two folders, counted from its own.
file(RELATIVE_PATH codecs_installed
    ${CMAKE_INSTALL_FULL_BINDIR} ${CMAKE_INSTALL_FULL_LIBDIR}/quincunx)
set_property(SOURCE format.c PROPERTY COMPILE_DEFINITIONS
    CODECS_IN_BUILD="codecs"
    CODECS_INSTALLED="${codecs_installed}"
    CODEC_SUFFIX="${CMAKE_SHARED_MODULE_SUFFIX}")

if(openexr IN_LIST found_codecs OR astc IN_LIST found_codecs)
    enable_language(CXX)
endif()
add_custom_target(quincunx_codecs)
add_dependencies(quincunx_media quincunx_codecs)
foreach(codec IN LISTS found_codecs)
    file(GLOB sources CONFIGURE_DEPENDS ${codec}/*.c ${codec}/*.cpp)
    add_library(codec_${codec} MODULE ${sources})
    target_link_libraries(codec_${codec} PRIVATE quincunx_codec_support PkgConfig::CODEC_${codec})
    set_target_properties(codec_${codec} PROPERTIES
        PREFIX "" OUTPUT_NAME ${codec} LIBRARY_OUTPUT_DIRECTORY ${PROJECT_BINARY_DIR}/codecs
        CXX_STANDARD 17 CXX_EXTENSIONS OFF CXX_VISIBILITY_PRESET hidden)
    add_dependencies(quincunx_codecs codec_${codec})
    install(TARGETS codec_${codec} LIBRARY DESTINATION ${CMAKE_INSTALL_LIBDIR}/quincunx)
endforeach()
