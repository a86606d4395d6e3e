using Calibration.Contracts.V1;
using Calibration.Services.Tests.Portal;
using Calibration.Services.Tests.Registry;

namespace Calibration.Services.Tests.Words;

public sealed class RegisterWordsTests(Systems systems, Chromium chromium)
{
    [Fact]
    public async Task A_new_customer_s_change_log_names_the_customer_and_labels_its_contact()
    {
        var lab = await (await systems.EmbeddedAsync()).NewLabAsync();
        var customer = await lab.Registrar.Client.Customers.RegisterCustomerAsync(
            new()
            {
                RequestId = Desk.NewId,
                Details = new()
                {
                    Name = "甲化工厂",
                    Contacts =
                    {
                        new Contact { Name = "计量员", Phone = "000-1" },
                    },
                },
            }
        );
        await using var tab = await chromium.SignInAsync(lab, lab.Registrar, "/customers/" + customer.Id, "zh");

        Assert.Equal("新增客户 甲化工厂", await tab.TextAsync(".event summary"));
        await tab.ClickAsync("新增客户 甲化工厂");
        await tab.SeeAsync("联系人 · 电话\n000-1", ".event dl");
        var (_, whole) = await tab.DownloadAsync("下载完整事件");
        Assert.Equal(customer.Id, StreamEvent.Parser.ParseJson(System.Text.Encoding.UTF8.GetString(whole)).StreamId);
    }

    [Fact]
    public async Task A_weight_set_is_offered_only_piston_gauges_and_is_refused_a_multimeter()
    {
        var lab = await (await systems.EmbeddedAsync()).NewLabAsync();
        var client = lab.Registrar.Client;
        var gauge = (await lab.RegisterAsync(LabWork.Case("jjg59-6mpa-first"))).StandardId;
        var others = await lab.RegisterAsync(LabWork.Case("jjg882-annex-d"));
        var set = new WeightSetDetails
        {
            Name = "专用砝码",
            Serial = "W-1",
            StandardId = others.MeterId,
            Weights =
            {
                new Weight { Id = "1", MassKg = 0.51 },
            },
        };

        var offered = await Calibration.Portal.Register.Choices.PistonGaugeChoicesAsync(client, "");

        Assert.Equal(new[] { gauge, others.StandardId }.Order(), offered.Items.Select(choice => choice.Value).Order());
        await Refused.WithAsync(
            "NOT_A_PISTON_GAUGE",
            client.WeightSets.SetWeightSetAsync(new() { RequestId = Desk.NewId, Details = set })
        );
    }

    [Fact]
    public async Task A_timeline_says_that_an_inspection_passed_and_writes_a_small_number_with_a_power_of_ten()
    {
        var lab = await (await systems.EmbeddedAsync()).NewLabAsync();
        var record = LabWork.Case("jjg59-6mpa-first");
        record.PistonGauge.CrossFloat.Uncertainty = new() { MassRelative = 2.4e-5 };
        var id = await lab.OpenAsync(record);

        var history = await lab.Reader.Client.Verifications.GetHistoryAsync(new() { VerificationId = id });

        Assert.Contains("外观：合格", history.Steps.Select(step => step.SummaryZh));
        Assert.Contains(history.Steps, step => step.SummaryZh.Contains("2.4×10⁻⁵", StringComparison.Ordinal));
    }
}
