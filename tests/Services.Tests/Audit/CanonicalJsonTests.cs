using System.Text;
using System.Text.Json;
using Calibration.Ledger;

namespace Calibration.Services.Tests.Audit;

public sealed class CanonicalJsonTests(Systems systems)
{
    private static readonly (string Given, string Canonical)[] Spellings =
    [
        ("[-0, -0.0, 0e5, 0, 10, 1.0, 1.50, -0.010, 100.00]", "[0,0,0,0,10,1,1.5,-0.01,100]"),
        (
            "[1e-7, 1E-07, 1e21, 1.5E+3, 12.345e1, -1234e-2, 0.001e3]",
            "[0.0000001,0.0000001,1000000000000000000000,1500,123.45,-12.34,1]"
        ),
        ("[0.30000000000000004, 9007199254740993]", "[0.30000000000000004,9007199254740993]"),
        ("5E-324", "0." + new string('0', 323) + "5"),
        ("1.7976931348623157E+308", "17976931348623157" + new string('0', 292)),
        (
            """["\u6d3b\u585e", "活塞", "\ud840\udc00", "\u003c\u0026\/", "\u007f\u2028"]""",
            "[\"活塞\",\"活塞\",\"𠀀\",\"<&/\",\"\u007f\u2028\"]"
        ),
        ("""["\u0022\u005C", "\u0008\u000c\u000A\u000d\u0009", "\u001F"]""", """["\"\\","\b\f\n\r\t","\u001f"]"""),
        (
            """{ "b": [ ], "aa": { "z": null, "Z": true }, "\u0061": false, "": { } }""",
            """{"":{},"a":false,"aa":{"Z":true,"z":null},"b":[]}"""
        ),
        ("""{"𠀀": 1, "，": 2, "\n": 3}""", """{"\n":3,"，":2,"𠀀":1}"""),
    ];

    [Fact]
    public void Every_spelling_of_a_value_gives_the_same_bytes() =>
        Assert.All(Spellings, spelling =>
            Assert.Equal(
                [spelling.Canonical, spelling.Canonical],
                new[] { spelling.Given, spelling.Canonical }.Select(CanonicalJson.Of)
            )
        );

    [Fact]
    public async Task So_does_the_spelling_that_PostgreSQL_gives_back()
    {
        var database = (await systems.EmbeddedAsync()).ConnectionString;

        var stored = await Sql.ScalarAsync<string[]>(
            database,
            "select array(select unnest($1)::jsonb::text)",
            [Spellings.Select(spelling => spelling.Given).ToArray()]
        );

        Assert.Equal(Spellings.Select(spelling => spelling.Canonical), stored.Select(CanonicalJson.Of));
    }

    [Theory]
    [InlineData("""{"a":1,"\u0061":2}""")]
    [InlineData("1e999999")]
    [InlineData("""["\ud800"]""")]
    [InlineData("[1,]")]
    public void What_two_readers_could_take_differently_has_no_canonical_form(string json) =>
        Assert.ThrowsAny<JsonException>(() => CanonicalJson.Of(json));

    [Fact]
    public void The_manuals_example_has_the_hash_that_Python_gives_it()
    {
        var line = File.ReadLines(Checkout.PathOf("docs", "audit.md"))
            .Single(text => text.StartsWith("{\"actor\"", StringComparison.Ordinal));

        var read = ChainedEvent.FromLine(Encoding.UTF8.GetBytes(line))!;

        Assert.Equal("1b57594a733d5f3afc742d813a1882b0fab40918849d27baa07680e97688ee63", read.Link.Hash(read.Data));
        Assert.True(read.IsIntact());
        Assert.Equal(line, Encoding.UTF8.GetString(read.ToLine()));
    }
}
