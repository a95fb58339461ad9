#pragma once

#include <span>
#include <string_view>

#include "ledd/chips/chip.h"

namespace ledd::config {

struct Part {
    const chips::Chip* chip = nullptr;
    const chips::Package* package = nullptr;  ///< Null unless the part number tells it.
};

/// A chip's name or a part number as it is printed, in any letter case: one of the table,
/// or of a config's `own_chips`. Throws InvalidInput.
Part parse_part(std::string_view text, std::span<const chips::Chip* const> own_chips = {});

/// A chip that panels have, for messages that give an example.
const chips::Chip& panel_chip();

/// Whether two names would be read as one.
bool same_part_name(std::string_view one, std::string_view other);

/// "QSOP24", "qsop-24" or "QSOP". Throws InvalidInput.
const chips::Package& parse_package(const chips::Chip& chip, std::string_view text);

}  // namespace ledd::config
