#include "ledd/daemon/replies.h"

#include <fmt/core.h>

#include <algorithm>

#include "ledd/daemon/errors.h"

namespace ledd::daemon {
namespace {

constexpr std::size_t max_waiting_bytes = 4 << 20;
constexpr std::size_t message_overhead_bytes = 2048;
/// Twice what the system bus lets one client have in flight.
constexpr std::size_t least_capacity = 256;

}  // namespace

Replies::Replies(std::size_t frame_bytes) {
    set_frame_bytes(frame_bytes);
}

void Replies::set_frame_bytes(std::size_t frame_bytes) {
    capacity_ =
        std::max(least_capacity, max_waiting_bytes / (frame_bytes + message_overhead_bytes));
}

Replies::~Replies() {
    for (const Waiting& waiting : waiting_) {
        waiting.reply(output::Problem::hardware, "the chain was stopped before the frame was sent");
    }
}

void Replies::check_room() const {
    if (waiting_.size() >= capacity_) {
        throw TooMany(fmt::format("{} calls are waiting for this chain already; wait for replies",
                                  waiting_.size()));
    }
}

void Replies::add(std::uint64_t sequence, Reply reply) {
    waiting_.push_back({sequence, std::move(reply)});
}

void Replies::answer(const output::Report& report) {
    while (!waiting_.empty() && waiting_.front().sequence <= std::max(report.sent, report.failed)) {
        const Waiting& next = waiting_.front();
        next.reply(next.sequence <= report.sent ? output::Problem::none : report.problem,
                   report.cause);
        waiting_.pop_front();
    }
}

}  // namespace ledd::daemon
