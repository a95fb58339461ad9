pkg_check_modules(images REQUIRED IMPORTED_TARGET libpng libturbojpeg libexif)
find_package(GIF REQUIRED)

ledd_library(cli LINK ledd_client ledd_config ledd_doctor ledd_render)
target_link_libraries(ledd_cli PRIVATE CLI11::CLI11 PkgConfig::images GIF::GIF)

add_executable(leddctl main.cpp)
target_link_libraries(leddctl PRIVATE ledd_cli)
