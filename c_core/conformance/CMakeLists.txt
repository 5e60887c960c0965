add_executable(conformance_runner runner.c words.c ../boards/hosted.c)
target_include_directories(conformance_runner PRIVATE ../boards)
target_link_libraries(conformance_runner PRIVATE ecl::ecl)
