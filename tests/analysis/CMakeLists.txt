foreach(name compare distortion)
    add_python_test(${name})
endforeach()
