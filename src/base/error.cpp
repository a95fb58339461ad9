#include "ledd/base/error.h"

#include <fmt/core.h>

#include <cerrno>
#include <string>
#include <system_error>

#include "ledd/base/resources.h"

namespace ledd {

int check_errno(int result, std::string_view what) {
    return check_sd(result < 0 ? -errno : result, what);
}

int check_sd(int result, std::string_view what) {
    if (result < 0) {
        throw SystemError(-result,
                          fmt::format("{}: {}{}", what, std::generic_category().message(-result),
                                      limit_behind(-result)));
    }
    return result;
}

}  // namespace ledd
