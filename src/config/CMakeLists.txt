ledd_library(config LINK ledd_base ledd_protocols ledd_render)
target_link_libraries(ledd_config PRIVATE nlohmann_json::nlohmann_json)
