#pragma once

#include <cstdint>
#include <map>
#include <string>

#include "ledd/client/snapshot.h"

namespace ledd::web {

/// What each supply drew in the last five minutes, for the seconds in which a page was open.
class DrawHistory {
public:
    /// `supplies` as in a snapshot of the daemon. Of two readings in one second, the higher stays.
    void record(std::int64_t second, const client::Snapshot& supplies);

    /// {"second", "span_s", "supplies": {NAME: [[seconds ago, mA, limiting as 0 or 1], ...]}}
    std::string json(std::int64_t second);

private:
    struct Reading {
        long ma = 0;
        bool limiting = false;
    };

    std::map<std::string, std::map<std::int64_t, Reading>> readings_;
};

}  // namespace ledd::web
