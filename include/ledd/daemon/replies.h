// Callers who wait for their frame to leave on the wire.
#pragma once

#include <cstdint>
#include <deque>
#include <functional>

#include "ledd/output/report.h"

namespace ledd::daemon {

class Replies {
public:
    using Reply = std::function<void(output::Problem problem, const std::string& cause)>;

    explicit Replies(std::size_t frame_bytes);
    Replies(const Replies&) = delete;
    Replies& operator=(const Replies&) = delete;
    /// Fails those that are left.
    ~Replies();

    void set_frame_bytes(std::size_t frame_bytes);

    /// Throws TooMany. Each waiting call holds its message, so their number is bounded.
    void check_room() const;
    void add(std::uint64_t sequence, Reply reply);
    void answer(const output::Report& report);

private:
    struct Waiting {
        std::uint64_t sequence;
        Reply reply;
    };

    std::size_t capacity_ = 0;
    std::deque<Waiting> waiting_;
};

}  // namespace ledd::daemon
