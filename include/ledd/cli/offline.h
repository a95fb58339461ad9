// The verbs of leddctl that need no daemon. Each prints its result and returns the exit status.
#pragma once

#include <map>
#include <string>
#include <string_view>

namespace ledd::doctor {
struct Examination;
}

namespace ledd::cli {

/// 0 only for a usable config.
int check(const std::string& file, bool json);

/// 0 if the chip can be set to that current.
int rext(const std::string& chip, double ma, double vdd_volts, bool json);

struct DoctorOptions {
    std::string file;
    std::string root = "/";  ///< Where the board's files are.
    bool json = false;
    bool fix = false;
    bool yes = false;  ///< Fix without asking.
};

/// 0 if the config is usable, and nothing is wrong with the board or, with `fix`, nothing that a
/// reboot leaves.
int doctor(const DoctorOptions& options);

inline constexpr std::string_view default_config_file = "/etc/ledd/ledd.json";

struct InitOptions {
    std::string file;
    std::string root = "/";
    std::map<std::string, std::string> answers;  ///< By flag, such as "--chip".
    bool yes = false;                            ///< Take the proposals for the rest.
    bool force = false;                          ///< Replace the file without asking.
};

/// 0 once a usable config is written.
int init(const InitOptions& options);

/// Whether a reboot is all that is left to do.
bool fix_boot_files(const ledd::doctor::Examination& found, const std::string& root, bool yes);

}  // namespace ledd::cli
