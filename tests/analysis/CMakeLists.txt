foreach(name compare distortion orient)
    add_python_test(${name})
endforeach()
