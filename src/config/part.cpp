#include "ledd/config/part.h"

#include <fmt/core.h>

#include <string>
#include <vector>

#include "ledd/base/error.h"
#include "ledd/base/text.h"
#include "ledd/chips/table.h"

namespace ledd::config {
namespace {

std::string plain(std::string_view text) {
    std::string result = lower_case(trim(text));
    std::erase_if(result, [](char c) { return c == ' ' || c == '-'; });
    return result;
}

}  // namespace

Part parse_part(std::string_view text) {
    const std::string wanted = plain(text);
    std::vector<std::string> names;
    for (const chips::Chip* chip : chips::all) {
        const std::string name(chip->name);
        if (wanted == plain(name)) {
            return {chip, nullptr};
        }
        std::vector<std::string> parts{name};
        for (const chips::Package& package : chip->packages) {
            const std::string part = name + std::string(package.suffix);
            if (wanted == plain(part)) {
                return {chip, &package};
            }
            if (part != name) {
                parts.push_back(part);
            }
        }
        if (wanted.starts_with(plain(name))) {
            throw InvalidInput(fmt::format("{} is not a part number in the {}'s datasheet. Use {}.",
                                           quote(text), name, join(parts, " or ")));
        }
        names.push_back(name);
    }
    const std::vector<std::string_view> candidates(names.begin(), names.end());
    const auto near = closest(wanted, candidates);
    throw InvalidInput(fmt::format("unknown chip {}. {}The chips are {}.", quote(text),
                                   near ? fmt::format("Did you mean \"{}\"? ", *near) : "",
                                   join(names, ", ")));
}

const chips::Package& parse_package(const chips::Chip& chip, std::string_view text) {
    const std::string wanted = plain(text);
    std::vector<std::string> names;
    for (const chips::Package& package : chip.packages) {
        const std::string name = plain(package.name);
        if (wanted == name || wanted == name.substr(0, name.find_first_of("0123456789"))) {
            return package;
        }
        names.emplace_back(package.name);
    }
    throw InvalidInput(fmt::format("{} does not come in {}. Use {}.", chips::a(chip), quote(text),
                                   join(names, " or ")));
}

}  // namespace ledd::config
