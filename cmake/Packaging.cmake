# `cpack` in the build folder makes one Debian package of all that is installed.
set(CPACK_GENERATOR DEB)
set(CPACK_STRIP_FILES ON)
set(CPACK_PACKAGE_CONTACT "The quincunx project" CACHE STRING "The Debian package's Maintainer")
set(CPACK_PACKAGE_DESCRIPTION
    "Converts and views spherical panoramas in Petroff's quincuncial projection.
Includes the C library, its header, and the shader library in five dialects.")
set(CPACK_RESOURCE_FILE_LICENSE ${PROJECT_SOURCE_DIR}/LICENSE)
set(CPACK_DEBIAN_FILE_NAME DEB-DEFAULT)
set(CPACK_DEBIAN_PACKAGE_SECTION graphics)
set(CPACK_DEBIAN_PACKAGE_SHLIBDEPS ON)

# What is loaded at run time leaves no trace for dpkg-shlibdeps. Each module adds its libraries'
# files to the first property, and this system says which packages they are in. The second is for
# packages whose names hold no version.
get_property(libraries GLOBAL PROPERTY QUINCUNX_OPTIONAL_LIBRARIES)
get_property(recommends GLOBAL PROPERTY QUINCUNX_DEB_RECOMMENDS)
find_program(DPKG_QUERY dpkg-query)
if(DPKG_QUERY)
    set(patterns)
    foreach(library IN LISTS libraries)
        file(REAL_PATH ${library} file)
        get_filename_component(folder ${file} DIRECTORY)
        get_filename_component(folder ${folder} NAME)
        get_filename_component(name ${file} NAME)
        list(APPEND patterns "*/${folder}/${name}") # dpkg may have it under /lib or /usr/lib
    endforeach()
    execute_process(COMMAND ${DPKG_QUERY} --search ${patterns} OUTPUT_VARIABLE owners ERROR_QUIET)
    string(REGEX REPLACE ":[^\n]*\n" ";" owners "${owners}")
    list(FILTER owners EXCLUDE REGEX "-dev$| |^$")
    list(APPEND recommends ${owners})
endif()
list(APPEND recommends libegl1 libgl1 libgl1-mesa-dri) # OpenGL's names are fixed
list(REMOVE_DUPLICATES recommends)
list(JOIN recommends ", " CPACK_DEBIAN_PACKAGE_RECOMMENDS)

include(CPack)
