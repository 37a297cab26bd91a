foreach(name batch convert errors layouts project quality video)
    add_python_test(${name})
endforeach()
