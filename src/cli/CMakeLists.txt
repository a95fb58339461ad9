add_subdirectory(formats)

ledd_library(cli LINK ledd_client ledd_config ledd_doctor ledd_render ledd_schedule)
target_link_libraries(ledd_cli PRIVATE CLI11::CLI11 ledd_formats)

add_executable(leddctl main.cpp)
target_link_libraries(leddctl PRIVATE ledd_cli)
