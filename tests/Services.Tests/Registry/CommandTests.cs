using Calibration.Contracts.V1;
using Calibration.Records;
using static Calibration.Services.Tests.Registry.Chain;

namespace Calibration.Services.Tests.Registry;

public sealed class CommandTests(Systems systems)
{
    [Fact]
    public async Task A_registrar_traces_a_failed_standard_and_decides_its_recall()
    {
        var desk = await Desk.OpenAsync(systems);
        await desk.IssueAsync(Gauge("2024-03-12"));
        var number = (await desk.IssueAsync(Transmitter("2024-04-02", "T-marginal", marginal: true))).Document.Number;

        var trace = StrictJson.Parse<DownwardTrace>(
            (await RunAsync(desk, "trace", StandardSerial, "--from", "2024/4/1", "--json")).Succeeded()
        );
        Assert.Contains(
            "documents 2, instruments 2",
            (await RunAsync(desk, "trace", StandardSerial)).Succeeded(),
            StringComparison.Ordinal
        );
        var check = await RunAsync(
            desk,
            "standard",
            "check",
            StandardSerial,
            "--value",
            "0.49955551",
            "--limit-percent",
            "0.003"
        );
        var decided = await RunAsync(
            desk,
            "recall",
            "decide",
            StandardSerial,
            number,
            "reverify",
            "--reason",
            "召回",
            "--lang",
            "zh"
        );

        Assert.Equal([StandardSerial, GaugeSerial], Assert.Single(trace.Dependants).Via);
        Assert.Equal(1, check.ExitCode);
        Assert.Matches(
            $"{number}.*T-marginal.*STD-9459 → SN-652709 +不合格: 示值误差 +通知重新送检: 召回",
            decided.Succeeded()
        );
    }

    [Fact]
    public async Task Options_are_read_as_people_type_them_and_a_refusal_names_the_option()
    {
        var desk = await Desk.OpenAsync(systems);

        var added = await RunAsync(
            desk,
            "instrument",
            "add",
            "--name",
            "变送器",
            "--serial",
            "00123",
            "--range",
            "（0～1.6）MPa",
            "--class",
            "0.2级",
            "--procedure",
            "jjg882",
            "--mandatory",
            "--json"
        );
        var refused = await RunAsync(desk, "instrument", "revise", "00123", "--interval", "0");

        var device = new Device
        {
            Name = "变送器",
            Serial = "00123",
            AccuracyClass = 0.2,
            Range = new()
            {
                Lower = 0,
                Upper = 1.6,
                Unit = "MPa",
            },
        };
        Assert.Equal(
            new InstrumentDetails
            {
                Device = device,
                Procedure = "JJG 882-2019",
                Mandatory = true,
            },
            StrictJson.Parse<Instrument>(added.Succeeded()).Details
        );
        Assert.Equal((2, "--interval: must be from 1 to 120 months.\n"), (refused.ExitCode, refused.Error));
    }

    [Fact]
    public async Task An_auxiliary_with_its_points_joins_a_measurement_standard_whose_renewal_keeps_the_old_certificate()
    {
        var desk = await Desk.OpenAsync(systems);
        await desk.RegisterAsync(Gauge("2026-03-12"));

        await SucceedAsync("standard add --auxiliary --name 绝缘电阻表 --serial M1 --range (0~500)MΩ");
        await SucceedAsync(
            "standard certificate M1 --number C1 --valid-until 2030/1/1 --points 10,0.1,0.2,2;500,-3,5,2"
        );
        await SucceedAsync(
            $"measurement-standard add --name 装置 --range 0.1~6MPa --procedures jjg59 --standards {StandardSerial} --auxiliaries M1 --number K1 --valid-until 2026-01-01"
        );
        var shown = await SucceedAsync(
            "measurement-standard certificate 装置 --number K1 --date 2026-01-02 --valid-until 2099-01-01"
        );

        Assert.Matches(
            @"(?s)K1 +2026-01-02 +2099-01-01.*K1 +2026-01-01.*M1 +绝缘电阻表 +\(0~500\) MΩ.*auxiliary",
            shown
        );
        var cited = Assert.Single((await desk.PrepareAsync(Gauge("2026-03-12"))).Record.Auxiliaries);
        Assert.Equal(
            [(10, 0.1), (500, -3)],
            cited.CertifiedPoints.Select(point => (point.Indication, point.Correction))
        );

        async Task<string> SucceedAsync(string line) => (await RunAsync(desk, line.Split(' '))).Succeeded();
    }

    private static Task<CalibResult> RunAsync(Desk desk, params string[] arguments) =>
        Calib.RunAsync(desk.Lab.System.ClientEnvironment(desk.Client.Token!), arguments);
}
