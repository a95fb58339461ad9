// SPDX-License-Identifier: MIT OR GPL-2.0-only
// SPI controllers with the kernel's own spidev on chip select 0. Transfers take no time.
#include <linux/delay.h>
#include <linux/module.h>
#include <linux/spi/spi.h>

#include "vboard.h"

static uint failing;
module_param(failing, uint, 0644);
MODULE_PARM_DESC(failing, "Bit mask of the buses whose transfers fail");

static uint hanging;
module_param(hanging, uint, 0644);
MODULE_PARM_DESC(hanging, "Bit mask of the buses whose transfers wait until their bit is cleared");

static uint failures;
module_param(failures, uint, 0644);
MODULE_PARM_DESC(failures, "Transfers that have failed");

static uint hung;
module_param(hung, uint, 0644);
MODULE_PARM_DESC(hung, "Bit mask of the buses that have a transfer waiting");

static int transfer_one(struct spi_controller* bus, struct spi_device* device,
                        struct spi_transfer* transfer) {
    const uint bit = BIT(bus->bus_num);

    while (READ_ONCE(hanging) & bit) {
        hung |= bit;
        msleep(20);
    }
    hung &= ~bit;
    if (READ_ONCE(failing) & bit) {
        ++failures;
        return -EIO;
    }
    if (transfer->tx_buf && vboard_spi_has_pins(bus->bus_num)) {
        vboard_log(VBOARD_TRANSFER, bus->bus_num, device->mode, transfer->speed_hz,
                   transfer->tx_buf, transfer->len);
    }
    return 0;
}

static int probe(struct platform_device* device) {
    // One of the few names that a mainline spidev binds to.
    struct spi_board_info spidev = {.modalias = "dh2228fv", .max_speed_hz = 500000};
    struct spi_controller* bus = __devm_spi_alloc_controller(&device->dev, 0, false);
    int error;

    if (!bus) {
        return -ENOMEM;
    }
    bus->bus_num = device->id;
    bus->num_chipselect = 1;
    bus->mode_bits = SPI_CPOL | SPI_CPHA;
    bus->bits_per_word_mask = SPI_BPW_MASK(8);
    bus->max_speed_hz = 125000000;
    bus->transfer_one = transfer_one;
    error = devm_spi_register_controller(&device->dev, bus);
    if (error) {
        return error;
    }
    return spi_new_device(bus, &spidev) ? 0 : -ENODEV;
}

struct platform_driver vboard_spi_driver = {.probe = probe, .driver.name = "vboard-spi"};
