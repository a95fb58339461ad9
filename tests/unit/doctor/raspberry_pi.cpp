// A Pi's core clock, PWM and further SPI buses. Pins are from Raspberry Pi's SPI documentation.
#include "trees.h"

using namespace trees;

namespace {

std::string strips_on(std::initializer_list<const char*> buses) {
    std::string chains;
    for (const char* bus : buses) {
        chains += std::string(R"({"level_shifter": true, "name": "s)") + bus + "\"," +
                  strip_on(bus) + "},";
    }
    return R"({"chains": [)" + chains + "]}";
}

std::string dimmed_by(const std::string& chip, int channel,
                      const std::string& serial =
                          R"("gpio": {"data": "GPIO23", "clock": "GPIO24", "latch": "GPIO22"})") {
    return R"("chip": "SM16106", "pwm": {"chip": ")" + chip + R"(", "channel": )" +
           std::to_string(channel) + "}," + serial;
}

void add_pwm(const Tree& tree, const std::string& device) {
    tree.write("/sys/class/pwm/pwmchip0/npwm", "4\n");
    tree.write("/sys/devices/" + device + "/uevent", "");
    tree.link("/sys/class/pwm/pwmchip0/device", "/sys/devices/" + device);
}

using Lines = std::vector<std::string>;

}  // namespace

TEST_CASE("enable_uart pins the core clock where Bluetooth has the other UART") {
    for (const std::string& model : {pi3, zero2, pi4}) {
        CHECK_THAT(Tree(model, "enable_uart=1").problems(strip), says_nothing());
        for (const std::string overlay : {"disable-bt", "miniuart-bt", "pi3-disable-bt"}) {
            CHECK_THAT(Tree(model, "enable_uart=1\ndtoverlay=" + overlay).problems(strip),
                       has_text("not pinned"));
        }
    }
    CHECK_THAT(Tree("Raspberry Pi Zero Rev 1.3", "enable_uart=1").problems(strip),
               has_text("not pinned"));
}

TEST_CASE("grey over SPI needs a Pi 4's core clock pinned") {
    const std::string grey = R"("chip": "SM16106", "depth": 8, "spi": {"device": "/dev/spidev0.0"},
                                "gpio": {"latch": "GPIO22", "enable": "GPIO25"})";
    CHECK_THAT(Tree(pi4, "").problems(grey), has_text("2.5 times as long"));
    CHECK_THAT(Tree(pi4, "core_freq_min=500").problems(grey), says_nothing());
    CHECK_THAT(Tree(pi3, "").problems(grey), says_nothing());
    CHECK_THAT(Tree(pi3, "").notes(grey), has_text("1.6 times as long"));
    CHECK_THAT(Tree(pi5, "").problems(grey), says_nothing());
}

TEST_CASE("the PWM's usual pin is SPI1's chip select") {
    const std::string on_spi1 = dimmed_by(
        "3f20c000.pwm", 0, R"("spi": {"device": "/dev/spidev1.0"}, "gpio": {"latch": "GPIO22"})");
    const auto problems = [&](const std::string& config_txt) {
        const Tree tree(pi3, config_txt);
        tree.add_bus("1", "status");
        add_pwm(tree, "3f20c000.pwm");
        return tree.problems(on_spi1);
    };
    CHECK_THAT(problems("dtoverlay=spi1-1cs\ndtoverlay=pwm"),
               has_text("GPIO18 is both the chip select 0 of SPI1 and the output of the PWM") &&
                   has_text("dtoverlay=pwm,pin=12,func=4"));
    CHECK_THAT(problems("dtoverlay=spi1-1cs\ndtoverlay=pwm,pin=12,func=4"), says_nothing());
    CHECK_THAT(problems("dtoverlay=spi1-1cs\ndtparam=cs0_pin=16\ndtoverlay=pwm"), says_nothing());
    CHECK(Tree(pi3).examine(with_chain(on_spi1)).changes.lines ==
          Lines{"dtoverlay=spi1-1cs", "dtoverlay=pwm,pin=12,func=4"});
    CHECK_THAT(Tree(pi3, "dtoverlay=pwm").problems(sign_on(R"("pin 12")")),
               has_text("the output of the PWM"));
}

TEST_CASE("analogue audio is in the PWM's way before the Pi 5") {
    const auto problems = [](const std::string& model, const std::string& device, int channel,
                             const std::string& config_txt) {
        const Tree tree(model, config_txt + "\ndtoverlay=pwm");
        add_pwm(tree, device);
        return tree.problems(dimmed_by(device, channel));
    };
    CHECK_THAT(problems(pi3, "3f20c000.pwm", 0, "dtparam=audio=on"),
               has_text("Set dtparam=audio=off"));
    CHECK_THAT(problems(pi4, "fe20c000.pwm", 0, "dtparam=spi=on,audio"),
               has_text("analogue audio"));
    CHECK_THAT(problems(pi3, "3f20c000.pwm", 0, "dtparam=audio=off"), says_nothing());
    CHECK_THAT(problems(pi3, "3f20c000.pwm", 0, "dtoverlay=vc4-kms-v3d\ndtparam=audio=on"),
               says_nothing());
    CHECK_THAT(problems(pi5, "1f00098000.pwm", 2, "dtparam=audio=on"), says_nothing());
    CHECK_THAT(problems(pi5, "1f00098000.pwm", 0, ""), has_text("connects no pin to channel 0"));
    CHECK_THAT(problems(pi5, "1f0009c000.pwm", 2, ""), has_text("is the fan's"));
    CHECK_THAT(Tree(pi4).problems(dimmed_by("1f00098000.pwm", 2)), has_text("\"fe20c000.pwm\""));
}

TEST_CASE("a Pi 5 takes a strip on each of four buses") {
    const Tree tree(pi5, "");
    tree.remove("/dev");
    tree.remove("/sys/class");
    const doctor::Examination found = tree.examine(strips_on({"0", "1", "3", "5"}));
    // SPI3's clock is on the pin of SPI0's second chip select.
    CHECK(found.changes.lines == Lines{"dtoverlay=spi0-1cs", "dtoverlay=spi1-1cs",
                                       "dtoverlay=spi3-1cs-pi5", "dtoverlay=spi5-1cs-pi5"});
    CHECK(found.by_hand.empty());
    Lines places;
    for (const doctor::Wire& wire : found.wires) {
        places.push_back(wire.pin);
    }
    CHECK(places == Lines{"pin 19", "pin 38", "pin 31", "pin 8"});
    CHECK_THAT(join(tree.examine(strips_on({"0", "1", "2", "3", "5"})).by_hand, "\n"),
               has_text("DMA channels for 4"));
}

TEST_CASE("a bus is not turned on over something else") {
    CHECK(Tree(pi5, "dtparam=spi=on").examine(strips_on({"3"})).changes.lines ==
          Lines{"dtoverlay=spi3-1cs-pi5", "dtoverlay=spi0-1cs"});
    const doctor::Examination found = Tree(pi5, "dtparam=i2c_arm=on").examine(strips_on({"2"}));
    CHECK(found.changes.lines.empty());
    CHECK_THAT(join(found.problems, "\n"), has_text("dtparam=i2c_arm=off"));
}

TEST_CASE("a bus that is not on the header gets no overlay") {
    CHECK_THAT(Tree(pi3).problems(strip_on("3")),
               has_text("has no SPI3") && !has_text("dtoverlay"));
    CHECK_THAT(Tree(pi5).problems(strip_on("4")), has_text("has no SPI4"));
    const Tree five(pi5);
    five.add_bus("10", "dmas");
    CHECK_THAT(five.problems(strip_on("10")), has_text("boot EEPROM"));
}
