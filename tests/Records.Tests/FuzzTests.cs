using System.Globalization;
using System.Text;
using Calibration.Contracts.Evaluating;
using Calibration.Contracts.V1;
using Google.Protobuf.Reflection;

namespace Calibration.Records.Tests;

/// <summary>Every parser answers or refuses. CALIB_FUZZ_SEED and CALIB_FUZZ_SCALE give another or a longer run.</summary>
public sealed class FuzzTests
{
    private static readonly string[] Pieces =
    [
        "0",
        "1",
        "9",
        "250",
        "2026",
        "99999999999",
        "1e308",
        "e",
        "E-",
        ".",
        ",",
        " ",
        "-",
        "−",
        "+",
        "±",
        "~",
        "(",
        ")",
        "/",
        ":",
        ";",
        "'",
        "\"",
        "=",
        "%",
        "#",
        "^",
        "×10",
        "⁻",
        "²",
        "\t",
        "\r",
        "\n",
        "５",
        "٣",
        "\0",
        "😀",
        "MPa",
        "mpa",
        "kg",
        "min",
        "s",
        "℃",
        "°",
        "′",
        "级",
        "年",
        "月",
        "日",
        "半",
        "是",
        "未测",
        "∞",
        "≥",
        "无数值",
        "FS",
        "【",
        "】",
        "【检定点】",
        "【示值误差和回差】",
        "【检定量程】",
        "行程",
        "压力点",
        "循环",
        "<",
        ">",
        "{",
        "}",
        "[",
        "]",
        "\\u",
        "null",
    ];

    private readonly Random random = new(Setting("CALIB_FUZZ_SEED"));

    [Fact]
    public void A_cell_gives_a_finite_value_or_a_cause()
    {
        var record = Sheets.Case(Sheets.Transmitter);
        var fields = RecordReflection
            .Descriptor.MessageTypes.SelectMany(type => type.NestedTypes.Append(type))
            .SelectMany(type => type.Fields.InDeclarationOrder())
            .Where(field => field.FieldType != FieldType.Message)
            .ToArray();

        for (var i = 0; i < 20_000 * Setting("CALIB_FUZZ_SCALE"); i++)
        {
            var text = Noise(7);
            foreach (
                var cell in new[]
                {
                    Cells.Parse(text, fields[random.Next(fields.Length)], record),
                    Cells.ParseRange(text),
                    Cells.ParseDate(text),
                }
            )
            {
                Assert.True(
                    cell.Value is null
                        || cell.Error is null && (cell.Value is not double number || double.IsFinite(number)),
                    text
                );
            }
        }
    }

    [Fact]
    public void Any_number_reads_back_as_it_prints()
    {
        for (var i = 0; i < 5000; i++)
        {
            var number =
                i % 2 == 0
                    ? BitConverter.Int64BitsToDouble(random.NextInt64(0x7FF0_0000_0000_0000))
                    : Math.Round(2000 * random.NextDouble() - 1000, i % 8);
            Assert.Equal(
                number,
                Cells
                    .Parse(
                        number.ToString(CultureInfo.InvariantCulture),
                        PistonLoad.Descriptor.Fields[PistonLoad.MassKgFieldNumber]
                    )
                    .Value
            );
        }
    }

    [Theory]
    [InlineData(Sheets.Gauge, RecordFormat.Csv)]
    [InlineData("jjg882-differential-two-spans", RecordFormat.Csv)]
    [InlineData(Sheets.Gauge, RecordFormat.Json)]
    public void A_mangled_text_is_read_or_refused(string name, RecordFormat format)
    {
        var text = Sheets.Text(RecordFile.Write(Sheets.Case(name), format));

        ReadOrRefuse(150, () => RecordFile.Read(Encoding.UTF8.GetBytes(Mangle(text)), $"record.{format}"));
    }

    [Fact]
    public void A_mangled_workbook_is_read_or_refused()
    {
        var workbook = RecordFile.Write(Sheets.Case("red-oil-annex-c"), RecordFormat.Xlsx);
        var xml = LimitTests.SheetOf(workbook);

        ReadOrRefuse(100, () => RecordFile.Read(LimitTests.WithSheet(Mangle(xml), workbook), "record.xlsx"));
        ReadOrRefuse(150, () =>
        {
            var bytes = workbook.ToArray();
            bytes[random.Next(2) == 0 ? random.Next(bytes.Length) : ^random.Next(1, 800)] = (byte)random.Next(256);
            Assert.Equal(Sheets.Case("red-oil-annex-c"), RecordFile.Read(bytes, "record.xlsx"));
        });
    }

    private static int Setting(string name) =>
        int.TryParse(Environment.GetEnvironmentVariable(name), out var value) ? value : 1;

    private static void ReadOrRefuse(int runs, Action read)
    {
        var refused = 0;
        for (var i = 0; i < runs * Setting("CALIB_FUZZ_SCALE"); i++)
        {
            try
            {
                read();
            }
            catch (RecordException refusal)
            {
                Assert.NotEmpty(refusal.Faults);
                refused++;
            }
        }

        Assert.InRange(refused, 1, runs * Setting("CALIB_FUZZ_SCALE") - 1);
    }

    private string Noise(int most) => string.Concat(random.GetItems(Pieces, random.Next(most + 1)));

    private string Mangle(string text)
    {
        for (var edits = random.Next(1, 4); edits > 0; edits--)
        {
            var (at, from) = (random.Next(text.Length), random.Next(text.Length));
            text = random.Next(3) switch
            {
                0 => text.Insert(at, Noise(3)),
                1 => text.Remove(at, Math.Min(random.Next(40), text.Length - at - 1)),
                _ => text.Insert(at, text.Substring(from, Math.Min(random.Next(300), text.Length - from))),
            };
        }

        return text;
    }
}
