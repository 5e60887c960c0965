add_library(example_tables ephemeris_table.c gravity_table.c)

add_executable(periodic_task periodic_task.c)
target_link_libraries(periodic_task PRIVATE ecl::ecl example_tables)

add_test(NAME example COMMAND periodic_task)
set_tests_properties(example PROPERTIES PASS_REGULAR_EXPRESSION "eclipse in 60 s.*sunlight")

foreach(name with_receiver with_tle)
  add_executable(${name} cubesat/${name}.c cubesat/hardware.c)
  target_link_libraries(${name} PRIVATE ecl::service example_tables)
  add_test(NAME ${name} COMMAND ${name})
  set_tests_properties(${name} PROPERTIES PASS_REGULAR_EXPRESSION "eclipse in 3[0-9][0-9] s")
endforeach()
