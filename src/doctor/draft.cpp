#include "draft.h"

#include <fmt/core.h>

#include <algorithm>

#include "ledd/base/text.h"

namespace ledd::doctor {

Draft::Draft(std::string text)
    : original_(std::move(text)),
      line_end_(original_.find("\r\n") != std::string::npos ? "\r\n" : "\n") {
    for (std::size_t start = 0; start < original_.size();) {
        const std::size_t next = std::min(original_.find('\n', start), original_.size() - 1) + 1;
        const std::string whole = original_.substr(start, next - start);
        const std::size_t length = whole.size() - (whole.ends_with("\r\n") ? 2
                                                   : whole.ends_with('\n') ? 1
                                                                           : 0);
        lines_.push_back({whole.substr(0, length), whole.substr(0, length), whole.substr(length)});
        start = next;
    }
}

std::vector<Draft::Row> Draft::rows() const {
    std::vector<Row> rows;
    for (const Line& each : lines_) {
        if (each.erased || each.text != each.was) {
            rows.push_back({'-', each.was, each.end});
        }
        if (!each.erased) {
            rows.push_back({each.text != each.was ? '+' : ' ', each.text, each.end});
        }
        for (const std::string& added : each.following) {
            rows.push_back({'+', added, line_end_});
        }
    }
    for (const std::string& added : appended_) {
        rows.push_back({'+', added, line_end_});
    }
    return rows;
}

std::string Draft::text() const {
    std::string text;
    for (const Row& row : rows()) {
        if (row.mark != '-') {
            const bool open_line = !text.empty() && !text.ends_with('\n');
            text.append(open_line ? line_end_ : "").append(row.text).append(row.end);
        }
    }
    return text;
}

std::string Draft::difference(const std::string& file) const {
    constexpr std::size_t context = 2;
    const std::vector<Row> all = rows();
    std::vector<bool> shown(all.size());
    for (std::size_t i = 0; i < all.size(); ++i) {
        for (std::size_t near = i - std::min(i, context);
             all[i].mark != ' ' && near <= i + context && near < all.size(); ++near) {
            shown[near] = true;
        }
    }

    std::string text = fmt::format("--- {0}\n+++ {0}\n", printable(file));
    std::size_t old_lines = 0;
    std::size_t new_lines = 0;
    for (std::size_t i = 0; i < all.size();) {
        const bool in_hunk = shown[i];
        const std::size_t old_start = old_lines;
        const std::size_t new_start = new_lines;
        std::string hunk;
        for (; i < all.size() && shown[i] == in_hunk; ++i) {
            old_lines += all[i].mark != '+' ? 1 : 0;
            new_lines += all[i].mark != '-' ? 1 : 0;
            hunk += all[i].mark + printable(all[i].text) + "\n";
        }
        if (in_hunk) {
            text +=
                fmt::format("@@ -{},{} +{},{} @@\n{}", old_start + (old_lines > old_start ? 1 : 0),
                            old_lines - old_start, new_start + 1, new_lines - new_start, hunk);
        }
    }
    return text;
}

}  // namespace ledd::doctor
