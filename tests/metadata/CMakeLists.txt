add_python_test(metadata)
