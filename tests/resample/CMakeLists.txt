add_library(test_scenes STATIC scenes.c)
target_link_libraries(test_scenes PUBLIC test_compare)

foreach(name accuracy aliasing api energy fit paths stream)
    add_c_test(${name} LIBRARIES test_scenes)
endforeach()
