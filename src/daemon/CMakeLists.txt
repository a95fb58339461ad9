ledd_library(daemon LINK ledd_config ledd_doctor ledd_hw ledd_net ledd_output ledd_schedule ledd_sim)
target_link_libraries(ledd_daemon PRIVATE nlohmann_json::nlohmann_json)
