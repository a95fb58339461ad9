#include "topics.h"

#include <fmt/core.h>

#include <utility>

#include "http.h"

namespace ledd::web {

Topics::Topics(std::function<void()> on_first_reader)
    : on_first_reader_(std::move(on_first_reader)) {}

Topics::Reader::Reader(Topics& topics) : topics_(topics) {
    const std::scoped_lock lock(topics_.mutex_);
    if (topics_.readers_ == max_readers) {
        throw Refusal(MHD_HTTP_SERVICE_UNAVAILABLE,
                      fmt::format("{} pages are open, which is the limit", max_readers));
    }
    if (topics_.readers_++ == 0) {
        topics_.on_first_reader_();
    }
}

Topics::Reader::~Reader() {
    const std::scoped_lock lock(topics_.mutex_);
    --topics_.readers_;
}

std::string Topics::Reader::next() {
    std::unique_lock lock(topics_.mutex_);
    while (!topics_.closed_) {
        if (const Event* const event = topics_.oldest_after(seen_)) {
            seen_ = event->number;
            return event->text;
        }
        topics_.changed_.wait(lock);
    }
    return {};
}

const Topics::Event* Topics::oldest_after(std::uint64_t number) const {
    const Event* oldest = nullptr;
    for (const auto& [topic, event] : events_) {
        if (event.number > number && (oldest == nullptr || event.number < oldest->number)) {
            oldest = &event;
        }
    }
    return oldest;
}

void Topics::publish(const std::string& topic, std::string_view json) {
    std::string text =
        fmt::format("event: {}\ndata: {}\n\n", topic.substr(0, topic.find(' ')), json);
    const std::scoped_lock lock(mutex_);
    Event& event = events_[topic];
    if (event.text != text) {
        event = {++published_, std::move(text)};
        changed_.notify_all();
    }
}

void Topics::forget(std::string_view prefix) {
    const std::scoped_lock lock(mutex_);
    std::erase_if(events_, [prefix](const auto& entry) { return entry.first.starts_with(prefix); });
}

bool Topics::has_readers() {
    const std::scoped_lock lock(mutex_);
    return readers_ > 0;
}

void Topics::close() {
    const std::scoped_lock lock(mutex_);
    closed_ = true;
    changed_.notify_all();
}

}  // namespace ledd::web
