using Calibration.Bench.Drivers;
using Calibration.Bench.Simulators;

namespace Calibration.Bench.Tests;

public sealed class WireTests
{
    public static MatrixTheoryData<string, string> EveryDriverAndLink =>
        new(Station.Drivers, OperatingSystem.IsLinux() ? ["tcp", "serial"] : ["tcp"]);

    [Theory]
    [MemberData(nameof(EveryDriverAndLink))]
    public void No_fault_of_the_wire_makes_one_point_s_reply_another_s(string driver, string link)
    {
        using var station = new Station(driver, link);
        var (request, quantity) = (ReadingRequest(station), 10);
        foreach (var fault in Enum.GetValues<WireFault>())
        {
            station.Simulator.Inject(fault, request);
            for (var point = 0; point < 2; point++)
            {
                station.Set(++quantity);
                Assert.Equal((fault, (decimal?)quantity), (fault, station.Read()));
            }
        }
    }

    [Theory]
    [MemberData(nameof(EveryDriverAndLink))]
    public void Replies_that_come_after_the_driver_gave_up_are_not_the_next_point_s(string driver, string link)
    {
        using var station = new Station(driver, link);
        station.Set(11);
        for (var attempt = 0; attempt < 3; attempt++)
        {
            station.Simulator.Inject(WireFault.Late, ReadingRequest(station));
        }

        Assert.Equal(Fault.Link, Assert.Throws<BenchException>(() => station.Read()).Fault);
        station.Set(22);

        Assert.Equal(22, station.Read());
    }

    [Theory]
    [InlineData("pace", "tcp")]
    [InlineData("const860", "serial")]
    [InlineData("mensor", "tcp")]
    public void A_controller_controls_refuses_a_changed_unit_and_vents(string driver, string link)
    {
        using var station = new Station(driver, OperatingSystem.IsLinux() ? link : "tcp");
        var (controller, simulator) = ((IPressureController)station.Driver, (ControllerSimulator)station.Simulator);
        simulator.Errors.Add("-113,\"Undefined header\"");

        controller.Control(750);
        Assert.False(controller.IsStable());
        station.Clock.Skip(TimeSpan.FromMinutes(1));
        Assert.Equal((true, 750), (controller.IsStable(), station.Read()));
        Assert.Equal(Fault.Instrument, Assert.Throws<BenchException>(() => controller.Control(300_000)).Fault);

        simulator.Unit = "kPa";
        Assert.Contains(
            "now shows",
            Assert.Throws<BenchException>(() => controller.Control(100)).Message,
            StringComparison.Ordinal
        );
        Assert.Equal([750], station.Line.SetPoints);

        controller.Vent();
        station.Read();
        station.Clock.Skip(TimeSpan.FromMinutes(1));
        Assert.Equal(0, Math.Round(station.Read()!.Value, 6));
    }

    [Theory]
    [InlineData("keysight", 130)]
    [InlineData("mt-sics", 70)]
    [InlineData("sbi", 70)]
    [InlineData("hart", double.NaN)]
    [InlineData("vaisala", 68)]
    public void What_is_beyond_an_instrument_is_not_a_reading(string driver, double quantity)
    {
        using var station = new Station(driver);
        station.Set(quantity);

        Assert.Equal(Fault.NotAReading, Assert.Throws<BenchException>(() => station.Read()).Fault);
    }

    [Theory]
    [InlineData("vaisala")]
    [InlineData("comet")]
    public void A_broken_room_sensor_and_a_Modbus_exception_are_told_apart(string driver)
    {
        using var station = new Station(driver);
        var sensor = (RoomSimulator)station.Simulator;

        sensor.Broken = true;
        Assert.Equal(Fault.NotAReading, Assert.Throws<BenchException>(() => station.Read()).Fault);
        sensor.ExceptionCode = 4;
        Assert.Contains(
            "exception 4",
            Assert.Throws<BenchException>(() => station.Read()).Message,
            StringComparison.Ordinal
        );
    }

    [Fact]
    public void A_fixed_loop_current_and_a_HART_error_are_refused()
    {
        using var station = new Station("hart");
        var (device, simulator) = ((HartDevice)station.Driver, (HartSimulator)station.Simulator);

        simulator.Status = 0x08;
        Assert.Equal(Fault.NotAReading, Assert.Throws<BenchException>(() => device.ReadLoop()).Fault);
        simulator.ResponseCode = 64;
        Assert.Equal(Fault.Instrument, Assert.Throws<BenchException>(() => device.ReadPressure()).Fault);
    }

    [Fact]
    public void An_echo_and_a_power_on_line_answer_nothing()
    {
        using Station mensor = new("mensor"),
            balance = new("mt-sics");
        ((MensorSimulator)mensor.Simulator).Echo = true;
        ((BalanceSimulator)balance.Simulator).Unrequested = "I4 A \"SIM-SICS\"";
        mensor.Set(5);
        balance.Set(5);

        Assert.Equal((5, 5), (mensor.Read(), balance.Read()));
    }

    [Fact]
    public void An_instrument_that_is_switched_off_is_a_fault_of_its_link()
    {
        using var station = new Station("pace");
        station.SwitchOff();

        Assert.Equal(Fault.Link, Assert.Throws<BenchException>(() => station.Read()).Fault);
    }

    private static string ReadingRequest(Station station) =>
        station.Simulator switch
        {
            PaceSimulator => ":SENS:PRES?",
            ConstSimulator => "PRES?",
            MensorSimulator => "?",
            KeysightSimulator => "READ?",
            VaisalaSimulator => "03 00 00 00 04",
            CometSimulator => "03 00 30 00 02",
            HartSimulator => "34 56 01 00",
            AdditelSimulator => "255:R:MRMD:1",
            SicsSimulator => "SI",
            _ => @"\x1BP",
        };
}
