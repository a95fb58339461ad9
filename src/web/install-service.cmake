# Runs at install time, when the prefix is known.

cmake_path(SET prefix NORMALIZE "${CMAKE_INSTALL_PREFIX}")
cmake_path(ABSOLUTE_PATH bindir BASE_DIRECTORY "${prefix}")

set(unit "${prefix}/lib/systemd/system/ledd-web.service")
message(STATUS "Installing: $ENV{DESTDIR}${unit}")
configure_file("${source_dir}/systemd/ledd-web.service.in" "$ENV{DESTDIR}${unit}"
               @ONLY NO_SOURCE_PERMISSIONS)
list(APPEND CMAKE_INSTALL_MANIFEST_FILES "${unit}")

# Avahi reads only /etc.
set(avahi_dir "${prefix}/etc/avahi/services")
if(prefix MATCHES "^/usr(/local)?/?$")
  set(avahi_dir /etc/avahi/services)
endif()
file(INSTALL "${source_dir}/systemd/ledd-web.avahi" DESTINATION "${avahi_dir}"
     RENAME ledd-web.service)
