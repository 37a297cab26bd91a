add_python_test(placement)
add_python_test(video_tags)
