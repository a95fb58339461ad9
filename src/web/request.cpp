#include <netdb.h>
#include <sys/socket.h>

#include <array>

#include "http.h"

namespace ledd::web {
namespace {

std::optional<std::string_view> look_up(MHD_Connection* connection, MHD_ValueKind kind,
                                        const char* name) {
    const char* const value = MHD_lookup_connection_value(connection, kind, name);
    return value != nullptr ? std::optional<std::string_view>(value) : std::nullopt;
}

}  // namespace

std::optional<std::string_view> Request::header(const char* name) const {
    return look_up(connection_, MHD_HEADER_KIND, name);
}

std::optional<std::string_view> Request::cookie(const char* name) const {
    return look_up(connection_, MHD_COOKIE_KIND, name);
}

std::optional<std::string_view> Request::query(const char* name) const {
    return look_up(connection_, MHD_GET_ARGUMENT_KIND, name);
}

std::optional<std::string> Request::basic_password() const {
    using Text = Handle<char, MHD_free>;
    char* given = nullptr;
    const Text user(MHD_basic_auth_get_username_password(connection_, &given));
    const Text password(given);
    return password ? std::optional<std::string>(password.get()) : std::nullopt;
}

std::string Request::peer() const {
    const auto* const info =
        MHD_get_connection_info(connection_, MHD_CONNECTION_INFO_CLIENT_ADDRESS);
    std::array<char, NI_MAXHOST> text{};
    if (info == nullptr || info->client_addr == nullptr ||
        info->client_addr->sa_family == AF_UNIX ||
        getnameinfo(info->client_addr, sizeof(sockaddr_in6), text.data(), text.size(), nullptr, 0,
                    NI_NUMERICHOST) != 0) {
        return "a local socket";
    }
    constexpr std::string_view ipv4_in_ipv6 = "::ffff:";
    const std::string_view address = text.data();
    return std::string(address.substr(address.starts_with(ipv4_in_ipv6) ? ipv4_in_ipv6.size() : 0));
}

}  // namespace ledd::web
