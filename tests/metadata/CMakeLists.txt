add_python_test(exif)
add_python_test(metadata)
