# Runs at install time: the unit names the program and its settings by their full paths.

cmake_path(SET prefix NORMALIZE "${CMAKE_INSTALL_PREFIX}")
cmake_path(ABSOLUTE_PATH bindir BASE_DIRECTORY "${prefix}")
set(config_dir "${prefix}/etc/ledd")
if(prefix MATCHES "^/usr(/local)?/?$")
  set(config_dir /etc/ledd)
endif()

# The settings are the user's, and may hold a password.
if(NOT EXISTS "$ENV{DESTDIR}${config_dir}/mqtt.json")
  file(INSTALL "${source_dir}/src/mqtt/mqtt.json" DESTINATION "${config_dir}"
       FILE_PERMISSIONS OWNER_READ OWNER_WRITE)
  list(REMOVE_ITEM CMAKE_INSTALL_MANIFEST_FILES "${config_dir}/mqtt.json")
endif()

set(unit "${prefix}/lib/systemd/system/ledd-mqtt.service")
configure_file("${source_dir}/systemd/ledd-mqtt.service.in" "$ENV{DESTDIR}${unit}"
               @ONLY NO_SOURCE_PERMISSIONS)
list(APPEND CMAKE_INSTALL_MANIFEST_FILES "${unit}")
