// A BeagleBone, with cape-universal and without.
#include "trees.h"

using namespace trees;

namespace {

const std::string overlays_on = "uname_r=6.12.49-bone36\nenable_uboot_overlays=1\n";
const std::string bone_lines = R"("gpio": {"data": "P9_12", "clock": "P8_07", "latch": "P9_23"})";
const std::string bone_dimmed =
    R"("chip": "SM16106", "pwm": {"chip": "48302200.pwm"},)" + bone_lines;

void switch_pin(const Tree& tree, const std::string& pin, const std::string& state) {
    tree.write("/sys/devices/platform/ocp/ocp:" + pin + "_pinmux/state", state + "\n");
}

}  // namespace

TEST_CASE("with cape-universal, SPI's pins must be switched to it") {
    const Tree tree(beaglebone);
    tree.write("/boot/uEnv.txt", overlays_on);
    CHECK_THAT(tree.problems(strip), says_nothing());
    switch_pin(tree, "P9_18", "default");
    switch_pin(tree, "P9_22", "default");
    CHECK_THAT(tree.problems(strip), has_text("config-pin P9_18 spi; config-pin P9_22 spi_sclk") &&
                                         has_text("uboot_overlay_addr4=BB-SPIDEV0-00A0.dtbo"));
    switch_pin(tree, "P9_18", "spi");
    CHECK_THAT(tree.problems(strip), has_text("P9_22 is not switched to SPI0"));
    switch_pin(tree, "P9_22", "spi_sclk");
    CHECK_THAT(tree.problems(strip), says_nothing());
}

TEST_CASE("a PWM gets its overlay, and config-pin is offered only where it works") {
    const Tree tree(beaglebone);
    tree.write("/boot/uEnv.txt", overlays_on);
    CHECK_THAT(
        tree.problems(bone_dimmed),
        has_text("uboot_overlay_addr4=BB-EHRPWM1-P9_14-P9_16.dtbo") && !has_text("config-pin"));

    tree.write("/sys/class/pwm/pwmchip3/npwm", "2\n");
    tree.write("/sys/devices/48302200.pwm/uevent", "");
    tree.link("/sys/class/pwm/pwmchip3/device", "/sys/devices/48302200.pwm");
    switch_pin(tree, "P9_14", "default");
    CHECK_THAT(tree.problems(bone_dimmed), has_text("config-pin P9_14 pwm"));
    tree.write("/boot/dtbs/6.12.49-bone36/overlays/BB-ADC-00A0.dtbo", "");
    CHECK_THAT(tree.problems(bone_dimmed), has_text("config-pin P9_14 pwm") && !has_text("dtbo"));
    switch_pin(tree, "P9_14", "pwm");
    CHECK_THAT(tree.problems(bone_dimmed), says_nothing());
}

TEST_CASE("each overlay gets a slot of its own, and SPI1 displaces HDMI audio") {
    const std::string two_strips = R"({"chains": [{"name": "a",)" + strip_on("0") +
                                   R"(}, {"name": "b",)" + strip_on("1") + "}]}";
    const auto lines_for = [&](const std::string& model, const std::string& uenv) {
        const Tree tree(model);
        tree.remove("/dev");
        tree.remove("/sys/class");
        tree.write("/boot/uEnv.txt", uenv);
        return join(tree.examine(two_strips).changes.lines, " ");
    };
    CHECK(lines_for(beaglebone, overlays_on) ==
          "uboot_overlay_addr4=BB-SPIDEV0-00A0.dtbo uboot_overlay_addr5=BB-SPIDEV1-00A0.dtbo "
          "disable_uboot_overlay_audio=1");
    CHECK(lines_for("TI AM335x BeagleBone Green", "uboot_overlay_addr4=BB-UART1-00A0.dtbo") ==
          "enable_uboot_overlays=1 uboot_overlay_addr5=BB-SPIDEV0-00A0.dtbo "
          "uboot_overlay_addr6=BB-SPIDEV1-00A0.dtbo");
    CHECK(lines_for(beaglebone, overlays_on + "disable_uboot_overlay_video=1\n"
                                              "uboot_overlay_addr4=BB-SPIDEV0-00A0.dtbo\nuboot_"
                                              "overlay_addr4=BB-SPIDEV1-00A0.dtbo\n") ==
          "uboot_overlay_addr5=BB-SPIDEV0-00A0.dtbo");
}

TEST_CASE("a BeagleBone's line must be switched to GPIO, and may be held by cape-universal") {
    const Tree tree(beaglebone);
    tree.write("/boot/uEnv.txt", overlays_on);
    hw::GpioChips chips{{{"/dev/gpiochip0",
                          "gpio-0-31",
                          "",
                          {{"P9_12", true, "P9_12"}, {"P8_7", true, "P8_07"}, {"P9_23"}}}}};
    const std::string lamps = R"("chip": "SM16106",)" + bone_lines;
    switch_pin(tree, "P9_12", "default");
    switch_pin(tree, "P8_07", "gpio_pu");
    CHECK_THAT(tree.problems(lamps, &chips), says_nothing());
    switch_pin(tree, "P8_07", "timer");
    CHECK_THAT(tree.problems(lamps, &chips), has_text("config-pin P8_07 gpio"));

    const std::string problems =
        tree.problems(R"("chip": "SM16716", "gpio": {"data": "P8_03", "clock": "P8.45"})");
    CHECK_THAT(problems, has_text("\"P8_03\" is a pin of the eMMC") &&
                             has_text("\"P8.45\" is a pin of HDMI"));
}
