# A preloaded library takes none of the instrumentation of the program under test.
set(CMAKE_CXX_FLAGS_DEBUG "")

# Beside the daemon, and built with it, so that test_schedule.py finds it.
add_library(steady_timers MODULE steady_timers.cpp)
set_target_properties(steady_timers PROPERTIES
  LIBRARY_OUTPUT_DIRECTORY ${CMAKE_RUNTIME_OUTPUT_DIRECTORY})
target_compile_options(steady_timers PRIVATE -fno-sanitize=all)
target_link_options(steady_timers PRIVATE -fno-sanitize=all)
target_link_libraries(steady_timers PRIVATE ${CMAKE_DL_LIBS})
add_dependencies(ledd steady_timers)
