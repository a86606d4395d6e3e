using Calibration.Bench.Drivers;
using Calibration.Bench.Links;
using static Calibration.Bench.Tests.CannedLink;

namespace Calibration.Bench.Tests;

/// <summary>The drivers against replies as the makers' manuals and logs print them, with no simulator of ours between.</summary>
public sealed class TranscriptTests
{
    private static readonly (string, string)[] Hart =
    [
        ("02 80 00 00 82", "06 80 00 0E 00 00 FE 26 06 05 05 01 01 08 00 12 34 56 2E"),
        ("82 A6 06 12 34 56 01 00 53", "86 A6 06 12 34 56 01 07 00 00 0C 42 C8 00 00 D6"),
        ("82 A6 06 12 34 56 02 00 50", "86 A6 06 12 34 56 02 0A 00 00 41 40 00 00 42 48 00 00 55"),
        ("82 A6 06 12 34 56 03 00 51", "86 A6 06 12 34 56 03 10 00 00 41 40 00 00 0C 42 C8 00 00 20 41 A4 00 00 07"),
    ];

    [Theory]
    [InlineData("\r")]
    [InlineData("\n")]
    [InlineData("\r\n")]
    public void A_PACE_is_read_behind_its_headers_with_any_terminator(string end)
    {
        var pace = new PaceController(
            Transcript(
                ("*IDN?", "*IDN GE Druck,Pace5000 User Interface,3213201,02.00.07" + end),
                (":INST:CAT:ALL?", ":INST:CAT:ALL \"1.00barg\",\"BAROMETER\",\"2.00bara\"" + end),
                (":UNIT:PRES?", ":UNIT:PRES HPA" + end),
                (":SENS:PRES?", ":SENS:PRES 500.0068970" + end),
                (":SENS:PRES:INL?", ":SENS:PRES:INL 500.0068970, 1" + end)
            )
        );

        Assert.Equal("3213201", pace.Connect().Serial);
        Assert.Equal(new(50_000.6897m, "Pa", ":SENS:PRES 500.0068970; HPA"), pace.ReadPressure());
        Assert.True(pace.IsStable());
    }

    [Fact]
    public void A_ConST_pressure_carries_its_own_unit()
    {
        var controller = new ConstController(
            Transcript(
                ("*IDN?", "ADDITEL,,123456789,P25d&MPC V2.0.0.6\r\n"),
                ("PRES:TYPE?", "G,0\r\n"),
                ("PRES?", "0.0003,MPa\r\n")
            )
        );

        Assert.Equal("ADDITEL 123456789", controller.Connect().ToString());
        Assert.Equal(300m, controller.ReadPressure().Value);
    }

    [Fact]
    public void A_Mensor_reading_flagged_E_is_still_a_reading()
    {
        var mensor = new MensorController(
            Transcript(
                ("Id?", " MENSOR, 600,610189,0.1.5\r\n"),
                ("Ptype?", " GAUGE EMULATION\r\n"),
                ("Error?", " NO ERRORS\r\n"),
                ("Units?", " KPA\r\n"),
                ("?", "E+1.01325E+02\r\n")
            )
        );

        Assert.Equal("610189", mensor.Connect().Serial);
        Assert.Equal(101_325m, mensor.ReadPressure().Value);
    }

    [Fact]
    public void An_ADT681_answers_from_its_own_address_and_ends_with_NUL()
    {
        var gauge = new AdditelGauge(
            Transcript(
                ("255:R:OCODE:1", "001:F:OCODE:211A0001\0"),
                ("255:R:OMODEL:1", "001:E:OMODEL:1019\0"),
                ("255:R:MRMD:1", "001:F:MRMD:  -95.0:KPA\0")
            )
        );

        Assert.Equal("Additel ADT681 211A0001", gauge.Connect().ToString());
        Assert.Equal(-95_000m, gauge.ReadPressure().Value);
    }

    [Theory]
    [InlineData("+9.90000000E+37")]
    [InlineData("-9.90000000E+37")]
    [InlineData("+9.91000000E+37")]
    [InlineData("+200.0000E+33")]
    public void A_meter_s_overload_is_never_a_reading(string reply) =>
        Assert.Equal(Fault.NotAReading, Assert.Throws<BenchException>(() => Meter(reply).ReadCurrent()).Fault);

    [Fact]
    public void A_meter_s_amperes_become_milliamperes_exactly() =>
        Assert.Equal(new(12.3456789m, "mA", "+1.23456789E-02"), Meter("+1.23456789E-02").ReadCurrent());

    [Theory]
    [InlineData("S S     100.00 g", "0.1")]
    [InlineData("S S    -12.345 mg", "-0.000012345")]
    [InlineData("S D     100.00 g", "unstable")]
    [InlineData("S I", "unstable")]
    [InlineData("S +", "NotAReading")]
    [InlineData("S -", "NotAReading")]
    [InlineData("S S     100.00 ct", "Instrument")]
    [InlineData("ES", "Garbled")]
    public void MT_SICS_gives_only_a_stable_weight(string reply, string expected) =>
        Assert.Equal(
            expected,
            Weighed(
                new SicsBalance(
                    Transcript(
                        ("I4", "I4 A \"B021002593\"\r\n"),
                        ("I2", "I2 A \"XS205 220.00000 g\"\r\n"),
                        ("SI", reply + "\r\n")
                    )
                )
            )
        );

    [Theory]
    [InlineData("+   123.56 g  ", "0.12356")]
    [InlineData("N     +   123.56 g  ", "0.12356")]
    [InlineData("N     -   123.56 g  ", "-0.12356")]
    [InlineData("N     +   123.51    ", "unstable")]
    [InlineData("Stat        High    ", "NotAReading")]
    [InlineData("Stat     ERR  54    ", "Instrument")]
    [InlineData("  3.56 g  ", "Garbled")]
    public void SBI_keeps_the_sign_and_takes_a_blank_unit_for_unstable(string reply, string expected) =>
        Assert.Equal(
            expected,
            Weighed(
                new SbiBalance(
                    Transcript(("\ex2_", "0037412345\r\n"), ("\ex1_", "MSE1203S-100-DR\r\n"), ("\eP", reply + "\r\n"))
                )
            )
        );

    [Fact]
    public void Modbus_frames_are_the_printed_ones()
    {
        Assert.Equal(0x4B37, ModbusFrames.Crc("123456789"u8));
        Assert.Equal("F0 03 00 00 00 02 D1 2A", Lines.Hex(ModbusFrames.Rtu(Bytes("F0 03 00 00 00 02"))));
        Assert.Equal("00 01 00 00 00 06 01 03 00 30 00 02", Lines.Hex(ModbusFrames.Tcp(1, Bytes("01 03 00 30 00 02"))));
        Assert.Equal(5, ModbusFrames.NextRtu(Bytes("F0 83 02 91 02")).Frame?.Length);
        Assert.True(ModbusFrames.NextRtu(Bytes("F0 03 04 7A E1 41 F4 62 06")).Damaged);
    }

    [Fact]
    public void A_Comet_gives_tenths()
    {
        var air = new CometSensor(
            Frames(
                "",
                Rtu("01 03 00 30 00 01", "01 03 02 00 CB"),
                ("01 03 00 30 00 02 C4 04", "01 03 04 00 CB 01 C4 8B CE")
            )
        ).ReadAir();

        Assert.Equal(new(20.3m, 45.2m, null, "01 03 04 00 CB 01 C4 8B CE"), air);
    }

    [Fact]
    public void A_Vaisala_sends_the_low_word_first()
    {
        var air = new VaisalaSensor(
            Frames(
                "",
                Rtu("F0 03 1F 00 00 01", "F0 03 02 CF C7"),
                Rtu("F0 03 00 00 00 04", "F0 03 08 7A E1 41 F4 00 00 41 A4")
            )
        ).ReadAir();

        Assert.Equal((20.5m, 30.56m), (air.TemperatureC, air.HumidityPercent));
    }

    [Fact]
    public void HART_commands_0_to_3_are_the_printed_frames()
    {
        var device = new HartDevice(Frames("FF FF FF FF FF", Hart));

        Assert.Equal("HART 2606 123456", device.Connect().ToString());
        Assert.Equal(100_000m, device.ReadPressure().Value);
        Assert.Equal((12m, 50m), (device.ReadLoop().Current.Value, device.ReadLoop().Percent));
        Assert.Equal(
            [(12m, "mA"), (100m, "kPa"), (20.5m, "°C")],
            device.ReadVariables().Select(variable => (variable!.Value, variable.Unit))
        );
    }

    private static (string, string) Rtu(string request, string reply) =>
        (Lines.Hex(ModbusFrames.Rtu(Bytes(request))), Lines.Hex(ModbusFrames.Rtu(Bytes(reply))));

    private static KeysightMeter Meter(string reading) =>
        new(
            Transcript(
                ("*IDN?", "HEWLETT-PACKARD,34401A,0,11-5-2\r\n"),
                ("ROUT:TERM?", "FRON\r\n"),
                ("SYST:ERR?", "+0,\"No error\"\r\n"),
                ("READ?", reading + "\r\n")
            )
        );

    private static string Weighed(IBalance balance)
    {
        balance.Connect();
        try
        {
            return balance.ReadMass() is { } mass ? Numbers.Print(mass.Value) : "unstable";
        }
        catch (BenchException refusal)
        {
            return refusal.Fault.ToString();
        }
    }
}
