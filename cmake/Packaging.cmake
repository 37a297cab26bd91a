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

# What is loaded at run time leaves no trace for dpkg-shlibdeps. Each module that does so adds its
# packages to this property; these are the OpenGL driver's.
get_property(recommends GLOBAL PROPERTY QUINCUNX_DEB_RECOMMENDS)
list(APPEND recommends libegl1 libgl1 libgl1-mesa-dri)
list(REMOVE_DUPLICATES recommends)
list(JOIN recommends ", " CPACK_DEBIAN_PACKAGE_RECOMMENDS)

include(CPack)
