// SPDX-License-Identifier: MIT
/*
 * The buses of the reference board, for a machine that has none: SPI bus 0 with an MCP3008 and an MCP3208, and I2C
 * bus 1, which records what is written to a screen and a DAC. Tests work them through the module's parameters.
 */
#include <linux/debugfs.h>
#include <linux/i2c.h>
#include <linux/module.h>
#include <linux/platform_device.h>
#include <linux/spi/spi.h>

#define SCREEN 0x3c
#define DAC 0x60
#define FASTEST_HZ 1000000

static int pots[8] = { 512, 512, 512, 512, 512, 512, 512, 512 };
static int cv[8] = { 2048, 2048, 2048, 2048 };
static bool screen_plugged = true;
static unsigned int recorded;
module_param_array(pots, int, NULL, 0644);
module_param_array(cv, int, NULL, 0644);
module_param(screen_plugged, bool, 0644);
module_param(recorded, uint, 0644);

/* Since the chip select last changed. Like the chips, this converts once each time that it is selected. */
static int clocks_after_start, command;

static void select_chip(struct spi_device *spi, bool level)
{
	clocks_after_start = -1;
	command = 0;
}

/* After the start bit: single-ended, three bits of channel, a clock to sample, a null bit, and then the result. */
static int clock_bit(int in, const int *levels, int bits)
{
	int place;

	if (clocks_after_start < 0) {
		if (in)
			clocks_after_start = 0;
		return 1;
	}
	if (++clocks_after_start <= 4)
		command = command << 1 | in;
	if (clocks_after_start <= 5)
		return 1;
	place = bits + 6 - clocks_after_start;
	return place >= 0 && (command & 8) ? levels[command & 7] >> place & 1 : 0;
}

static int spi_exchange(struct spi_controller *controller, struct spi_device *spi, struct spi_transfer *transfer)
{
	const bool is_cv = spi_get_chipselect(spi, 0);
	const u8 *send = transfer->tx_buf;
	u8 *receive = transfer->rx_buf;

	if (!send || !receive || transfer->speed_hz > FASTEST_HZ || (spi->mode & SPI_MODE_X_MASK) != SPI_MODE_0)
		return -EINVAL;
	for (unsigned int i = 0; i < transfer->len; i++) {
		u8 answer = 0;

		for (int bit = 7; bit >= 0; bit--)
			answer |= clock_bit(send[i] >> bit & 1, is_cv ? cv : pots, is_cv ? 12 : 10) << bit;
		receive[i] = answer;
	}
	return 0;
}

/* A record is an address, a length in two bytes with the low one first, and what was written. */
static u8 records[1 << 20];
static struct debugfs_blob_wrapper blob = { records, sizeof(records) };

static int i2c_exchange(struct i2c_adapter *adapter, struct i2c_msg *messages, int count)
{
	for (struct i2c_msg *message = messages; message < messages + count; message++) {
		const unsigned int at = recorded;

		if ((message->flags & I2C_M_RD) || !(message->addr == DAC || (message->addr == SCREEN && screen_plugged)))
			return -EREMOTEIO;
		if (at > sizeof(records) - 3 - message->len)
			continue;
		records[at] = message->addr;
		records[at + 1] = message->len;
		records[at + 2] = message->len >> 8;
		memcpy(records + at + 3, message->buf, message->len);
		recorded = at + 3 + message->len;
	}
	return count;
}

static u32 i2c_abilities(struct i2c_adapter *adapter)
{
	return I2C_FUNC_I2C;
}

static const struct i2c_algorithm algorithm = { .master_xfer = i2c_exchange, .functionality = i2c_abilities };
static struct i2c_adapter adapter = { .owner = THIS_MODULE, .algo = &algorithm, .nr = 1, .name = "test-buses" };

static int __init start(void)
{
	struct platform_device *parent = platform_device_register_simple("test-buses", -1, NULL, 0);
	struct spi_controller *controller = IS_ERR(parent) ? NULL : spi_alloc_host(&parent->dev, 0);
	int error;

	if (!controller)
		return -ENOMEM;
	controller->bus_num = 0;
	controller->num_chipselect = 2;
	controller->mode_bits = SPI_MODE_X_MASK;
	controller->set_cs = select_chip;
	controller->transfer_one = spi_exchange;
	error = spi_register_controller(controller);
	if (error)
		return error;
	for (int select = 0; select < 2; select++) {
		/* spidev binds only to the devices that it lists. The mode and speed are wrong until a driver sets them. */
		struct spi_board_info chip = {
			.modalias = "dh2228fv", .chip_select = select, .mode = SPI_MODE_1, .max_speed_hz = 125000000,
		};

		if (!spi_new_device(controller, &chip))
			return -ENODEV;
	}
	debugfs_create_blob("test-buses-i2c", 0400, NULL, &blob);
	return i2c_add_numbered_adapter(&adapter);
}

module_init(start);
MODULE_DESCRIPTION("SPI and I2C buses for the tests of Golem Rack");
MODULE_LICENSE("Dual MIT/GPL");
