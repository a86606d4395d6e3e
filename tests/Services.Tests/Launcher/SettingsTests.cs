using System.Net;
using Calibration.Cli.Launcher;

namespace Calibration.Services.Tests.Launcher;

public sealed class SettingsTests
{
    private static readonly Settings Least = new Settings([]).With("DATABASE", "Host=localhost");

    [Theory]
    [InlineData("PORT", "http")]
    [InlineData("PORT", "65535")]
    [InlineData("GRPC_PORT", "0")]
    [InlineData("LISTEN", "5080")]
    [InlineData("LISTEN", "everywhere")]
    [InlineData("RATE_LIMIT", "0")]
    [InlineData("KEY_ROTATION_DAYS", "1.5")]
    [InlineData("LOG_LEVEL", "loud")]
    [InlineData("PUBLIC_URL", "calibration.example")]
    [InlineData("PEER_REGISTRY", "http://one:5081,two:5081")]
    [InlineData("BROKER", "http://user:hunter2@localhost")]
    [InlineData("DATABASE", "postgres://user:hunter2@localhost/calibration")]
    [InlineData("DATABASE", "Hots=localhost;Password=hunter2")]
    [InlineData("DATABASE", "Host=localhost;Port=many;Password=hunter2")]
    public void A_wrong_setting_is_named_and_its_value_is_not_repeated(string name, string value)
    {
        var refusal = Assert.Throws<LaunchException>(() => Least.With(name, value).For("registry"));

        Assert.StartsWith($"CALIB_{name} must be ", refusal.Message, StringComparison.Ordinal);
        Assert.DoesNotContain("hunter2", refusal.Message, StringComparison.Ordinal);
    }

    [Fact]
    public void Every_host_listens_on_loopback_unless_told_otherwise() =>
        Assert.All(Hosts.Names.Select(Least.For), host =>
            Assert.Equal((IPAddress.Loopback, IPAddress.Loopback), (host.Http.Address, host.Grpc.Address))
        );

    [Theory]
    [InlineData("0.0.0.0")]
    [InlineData("::")]
    public void Listening_beyond_loopback_without_tls_must_be_asked_for(string address)
    {
        var settings = Least.With("LISTEN", address);

        Assert.Contains(
            "--allow-plaintext",
            Assert.Throws<LaunchException>(() => settings.For("portal")).Message,
            StringComparison.Ordinal
        );
        Assert.Throws<LaunchException>(() => settings.With("ALLOW_PLAINTEXT", "false").For("portal"));
        Assert.Equal(IPAddress.Parse(address), settings.With("ALLOW_PLAINTEXT", "true").For("portal").Http.Address);
    }

    [Fact]
    public void A_key_without_its_certificate_is_not_taken_for_no_tls() =>
        Assert.StartsWith(
            "CALIB_TLS_CERTIFICATE must be ",
            Assert.Throws<LaunchException>(() => Least.With("TLS_KEY", "key.pem").For("portal")).Message,
            StringComparison.Ordinal
        );

    [Fact]
    public void A_file_that_is_no_certificate_is_refused_before_anything_starts() =>
        Assert.Contains(
            "must be PEM files",
            Assert
                .Throws<LaunchException>(() =>
                    Least.With("TLS_CERTIFICATE", Checkout.PathOf("global.json")).For("portal")
                )
                .Message,
            StringComparison.Ordinal
        );
}
