ledd_library(client LINK ledd_base nlohmann_json::nlohmann_json)
