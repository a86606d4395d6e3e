using Calibration.Contracts.V1;
using Calibration.Metrology.Texts;
using Google.Protobuf.Reflection;
using Record = Calibration.Contracts.V1.Record;

namespace Calibration.Records.Tests;

public sealed class CellTests
{
    private static readonly Record InMegapascals = new() { Instrument = new() { Range = new() { Unit = "MPa" } } };

    [Theory]
    [InlineData("Balance.pressure", "−95.0", -95.0)]
    [InlineData("Balance.pressure", "－９５．０", -95.0)]
    [InlineData("Balance.pressure", "0。5", 0.5)]
    [InlineData("Balance.pressure", "1100 kPa", 1.1)]
    [InlineData("Balance.pressure", "-95kpa", -0.095)]
    [InlineData("Balance.pressure", "6Mpa", 6.0)]
    [InlineData("Balance.pressure", "10公斤力", 0.980665)]
    [InlineData("MeasuringRange.unit", "mm Hg", "mmHg")]
    [InlineData("Balance.pressure", "0,250", 0.25)]
    [InlineData("Balance.pressure", "1.250", 1.25)]
    [InlineData("Balance.pressure", "1,250.5", 1250.5)]
    [InlineData("Balance.pressure", "1.250,5", 1250.5)]
    [InlineData("Balance.pressure", "1\u00A0250,5", 1250.5)]
    [InlineData("Gravity.measured_m_s2", "9.801 5 m/s2", 9.8015)]
    [InlineData("Gravity.latitude_deg", "39°54′", 39.9)]
    [InlineData("PistonLoad.mass_kg", "10 223.726 5 g", 10.2237265)]
    [InlineData("PistonLoad.temperature_c", "20.1℃", 20.1)]
    [InlineData("PistonLoad.temperature_c", "20.1 °C", 20.1)]
    [InlineData("PistonLoad.density_kg_m3", "7.92 g/cm³", 7920.0)]
    [InlineData("PistonConstants.lambda_per_mpa", "7.4×10⁻⁷ MPa⁻¹", 7.4e-7)]
    [InlineData("PistonGauge.rotation_seconds", "3min30s", 210.0)]
    [InlineData("PistonGauge.rotation_seconds", "3分30秒", 210.0)]
    [InlineData("PistonGauge.rotation_seconds", "3′30″", 210.0)]
    [InlineData("PistonGauge.rotation_seconds", "0:03:30", 210.0)]
    [InlineData("PistonGauge.rotation_seconds", "3.5 min", 210.0)]
    [InlineData("PistonGauge.perpendicularity_arcmin", "1′30″", 1.5)]
    [InlineData("Conditions.humidity_percent", "52%RH", 52.0)]
    [InlineData("Conditions.soak_hours", "2h30min", 2.5)]
    [InlineData("Transmitter.insulation_mohm", "2 GΩ", 2000.0)]
    [InlineData("UncertaintyInputs.mass_relative", "2.5 ppm", 2.5e-6)]
    [InlineData("Mpe.percent_of_span", "±0.02%", 0.02)]
    [InlineData("Device.accuracy_class", "0.02级", 0.02)]
    [InlineData("Device.serial", "00123", "00123")]
    [InlineData("Device.serial", "=\"00123\"", "00123")]
    [InlineData("Device.serial", "ＳＮ－０１", "SN-01")]
    [InlineData("Record.date", "2026年3月12日", "2026-03-12")]
    [InlineData("Record.date", "2026/3/12", "2026-03-12")]
    [InlineData("Record.date", "２０２６．３．１２", "2026-03-12")]
    [InlineData("Record.date", "20260312", "2026-03-12")]
    [InlineData("Record.date", "46093", "2026-03-12")]
    [InlineData("Record.date", "2026/3/12 0:00", "2026-03-12")]
    [InlineData("Record.date", "12-Mar-2026", "2026-03-12")]
    [InlineData("Record.date", "31/01/2026", "2026-01-31")]
    [InlineData("Record.interval_months", "两年", 24)]
    [InlineData("Record.interval_months", "半年", 6)]
    [InlineData("Record.procedure", "jjg882《压力变送器》", "JJG 882-2019")]
    [InlineData("Record.kind", "in-service", Record.Types.Kind.InService)]
    [InlineData("Balance.stroke", "降压", Stroke.Down)]
    [InlineData("Check.ok", "不合格", false)]
    [InlineData("Check.ok", "√", true)]
    [InlineData("Balance.pressure", " ", null)]
    [InlineData("Balance.pressure", "—", null)]
    public void A_value_is_read_as_people_type_it(string field, string text, object? expected) =>
        Assert.Equal(new CellValue(expected, null), Cells.Parse(text, Field(field), InMegapascals));

    [Theory]
    [InlineData("Balance.pressure", "1,250", "ambiguous")]
    [InlineData("Balance.pressure", "6 mpa", "milli")]
    [InlineData("MeasuringRange.unit", "mPa", "milli")]
    [InlineData("Balance.pressure", "6 kg", "cannot be converted to MPa")]
    [InlineData("Balance.pressure", "(95.0)", "not a number")]
    [InlineData("Balance.pressure", "95.0-", "not a number")]
    [InlineData("Balance.pressure", "NaN", "not a number")]
    [InlineData("Balance.pressure", "10²", "not a number")]
    [InlineData("Balance.pressure", "20.1 20.3", "not one number")]
    [InlineData("Balance.pressure", "1 2", "not one number")]
    [InlineData("Balance.pressure", "1e999", "too large")]
    [InlineData("Balance.pressure", "1e-999", "too small")]
    [InlineData("PistonGauge.rotation_seconds", "3:30", "ambiguous")]
    [InlineData("PistonGauge.rotation_seconds", "372 381", "not one number")]
    [InlineData("PistonGauge.rotation_seconds", "3min90s", "not a number")]
    [InlineData("Weight.sequence", "1.5", "whole")]
    [InlineData("Record.date", "01/02/2026", "ambiguous")]
    [InlineData("Record.date", "2026-02-30", "calendar")]
    [InlineData("Record.date", "2026.3", "not a date")]
    [InlineData("Check.ok", "基本合格", "neither")]
    public void What_is_doubtful_is_refused_with_its_cause(string field, string text, string cause) =>
        Assert.Contains(cause, Cells.Parse(text, Field(field), InMegapascals).Error?.English);

    [Theory]
    [InlineData("(0.1~6)MPa", 0.1, 6, "MPa")]
    [InlineData("（0～1.6） Mpa", 0, 1.6, "MPa")]
    [InlineData("0-1.6MPa", 0, 1.6, "MPa")]
    [InlineData("-0.1-2.5MPa", -0.1, 2.5, "MPa")]
    [InlineData("−100kPa～2MPa", -0.1, 2, "MPa")]
    [InlineData("-100 to -5 kPa", -100, -5, "kPa")]
    [InlineData("±500Pa", -500, 500, "Pa")]
    [InlineData("4-20mA", 4, 20, "mA")]
    [InlineData("0~500 mmH₂O", 0, 500, "mmH2O")]
    [InlineData("(0~500)毫米水柱", 0, 500, "mmH2O")]
    [InlineData("0-16kgf/cm²", 0, 16, "kgf/cm2")]
    [InlineData("0~16公斤", 0, 16, "kgf/cm2")]
    [InlineData("0-100 PSI", 0, 100, "psi")]
    [InlineData("-500mbar~1bar", -0.5, 1, "bar")]
    public void A_range_is_read_from_one_cell(string text, double lower, double upper, string unit) =>
        Assert.Equal(
            new MeasuringRange
            {
                Lower = lower,
                Upper = upper,
                Unit = unit,
            },
            Cells.ParseRange(text).Value
        );

    [Theory]
    [InlineData("0~6")]
    [InlineData("6MPa")]
    [InlineData("0~6mpa")]
    [InlineData("6~0MPa")]
    [InlineData("0~1,250kPa")]
    [InlineData("0~6MPa/0~10MPa")]
    public void A_doubtful_range_is_refused(string text) => Assert.NotNull(Cells.ParseRange(text).Error);

    [Fact]
    public void A_pasted_block_keeps_its_rows_and_settles_its_own_decimal_mark()
    {
        var rows = Cells.ParseBlock(
            "正\t1,250\r\n\r\n反\t0,5\tx\r\n",
            [Field("Balance.stroke"), Field("Balance.pressure")],
            InMegapascals
        );

        Assert.Equal(
            [
                [Stroke.Up, 1.25],
                [null, null],
                [Stroke.Down, 0.5, null],
            ],
            rows.Select(row => row.Select(cell => cell.Value).ToArray())
        );
        Assert.Contains("beyond the last column", rows[2][2].Error?.English);
    }

    [Fact]
    public void A_value_is_shown_in_the_words_of_the_form() =>
        Assert.Equal("反行程", Cells.Format(Stroke.Down, Field("Balance.stroke"), Language.Chinese));

    private static FieldDescriptor Field(string name) =>
        RecordReflection
            .Descriptor.FindTypeByName<MessageDescriptor>(name.Split('.')[0])
            .FindFieldByName(name.Split('.')[1]);
}
