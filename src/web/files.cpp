#include "files.h"

#include <fmt/core.h>

#include <algorithm>
#include <array>

#include "ledd/base/file.h"
#include "ledd/base/text.h"

namespace ledd::web {

std::string beside_program(std::string_view relative_path) {
    // Read once: after an upgrade, the link names a deleted file.
    static const std::string directory = directory_of(real_path("/proc/self/exe"));
    return fmt::format("{}/{}", directory, relative_path);
}

Response page_file(std::string_view path) {
    constexpr std::size_t max_file_bytes = 1U << 20U;
    constexpr std::array<std::array<const char*, 2>, 4> types{{
        {".html", "text/html; charset=utf-8"},
        {".js", "text/javascript; charset=utf-8"},
        {".css", "text/css; charset=utf-8"},
        {".svg", "image/svg+xml"},
    }};
    const std::string directory = beside_program(LEDD_PAGE_DIR);
    const std::vector<std::string> names = list_directory(directory);
    if (names.empty()) {
        throw std::runtime_error("the page's files are missing from " + directory);
    }
    // Only a name that the directory lists is opened, so no path leads out of it.
    const std::string name(path == "/" ? "index.html" : path.substr(path.starts_with('/') ? 1 : 0));
    for (const auto& [ending, type] : types) {
        if (name.ends_with(ending) && std::ranges::binary_search(names, name)) {
            return {.type = type,
                    .body = read_file(fmt::format("{}/{}", directory, name), max_file_bytes)};
        }
    }
    throw Refusal(MHD_HTTP_NOT_FOUND, "there is nothing at " + quote(path));
}

}  // namespace ledd::web
