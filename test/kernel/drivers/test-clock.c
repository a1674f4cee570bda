// SPDX-License-Identifier: MIT
/* A processor clock with two speeds, which changes nothing, so that the guest has a governor to set. */
#include <linux/cpufreq.h>
#include <linux/module.h>

static struct cpufreq_frequency_table speeds[] = {
	{ .frequency = 600000 }, { .frequency = 1500000 }, { .frequency = CPUFREQ_TABLE_END },
};

static int describe(struct cpufreq_policy *policy)
{
	policy->freq_table = speeds;
	policy->cur = speeds[0].frequency;
	return 0;
}

static int choose(struct cpufreq_policy *policy, unsigned int index)
{
	return 0;
}

static struct cpufreq_driver test_clock = {
	.name = "test-clock",
	.flags = CPUFREQ_CONST_LOOPS,
	.init = describe,
	.verify = cpufreq_generic_frequency_table_verify,
	.target_index = choose,
};

module_driver(test_clock, cpufreq_register_driver, cpufreq_unregister_driver);
MODULE_DESCRIPTION("A scalable clock for the tests of Golem Rack");
MODULE_LICENSE("Dual MIT/GPL");
