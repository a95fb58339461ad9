pkg_check_modules(images REQUIRED IMPORTED_TARGET libpng zlib libjpeg libwebp libwebpdemux libexif)

ledd_library(formats LINK ledd_base)
target_link_libraries(ledd_formats PRIVATE PkgConfig::images)
