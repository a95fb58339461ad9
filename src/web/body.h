#pragma once

#include <cstdint>
#include <initializer_list>
#include <nlohmann/json.hpp>
#include <optional>
#include <string>
#include <string_view>
#include <vector>

#include "ledd/client/client.h"

namespace ledd::web {

/// A request's JSON object. Whatever is not as expected throws InvalidInput, naming the key.
class Body {
public:
    Body(const std::string& text, std::initializer_list<std::string_view> keys);

    std::optional<bool> flag(const char* key) const;
    /// 0 to 1, or text such as "30%".
    std::optional<double> share(const char* key) const;
    /// A number, or text such as "1.5s"; 0 if it is absent.
    std::uint32_t milliseconds(const char* key) const;
    std::optional<std::string> text(const char* key) const;
    std::string required_text(const char* key) const;
    /// Empty if it is absent.
    std::vector<std::string> texts(const char* key) const;
    /// Numbers and flags in it become text.
    std::optional<client::Dictionary> dictionary(const char* key) const;

private:
    const nlohmann::json* find(const char* key) const;

    nlohmann::json object_;
};

}  // namespace ledd::web
