// A snapshot as it is stored. Keys are only ever added, so every release reads every other's.
#pragma once

#include <functional>
#include <nlohmann/json.hpp>
#include <string_view>

#include "ledd/daemon/snapshot.h"

namespace ledd::daemon {

nlohmann::json encode_snapshot(const Snapshot& snapshot);

/// Fades and effects have aged by the time since it was encoded, unless the clock has gone back.
/// Throws InvalidInput or nlohmann::json::exception.
Snapshot decode_snapshot(const nlohmann::json& saved);

/// Hands a stored file of this `version` to `read`. Whatever is wrong with it is InvalidInput.
void read_stored(std::string_view text, int version,
                 const std::function<void(const nlohmann::json&)>& read);

}  // namespace ledd::daemon
