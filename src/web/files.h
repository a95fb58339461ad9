// The files that are installed with the program.
#pragma once

#include <string>
#include <string_view>

#include "http.h"

namespace ledd::web {

std::string beside_program(std::string_view relative_path);

/// One of the page's files, which hold no secret. Throws a Refusal for any other path.
Response page_file(std::string_view path);

}  // namespace ledd::web
