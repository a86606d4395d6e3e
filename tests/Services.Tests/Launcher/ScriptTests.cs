using System.Diagnostics;

namespace Calibration.Services.Tests.Launcher;

public sealed class ScriptTests
{
    [Fact]
    public async Task Someone_who_may_not_install_a_missing_package_is_given_the_line_to_run_on_standard_error()
    {
        // The functions stand in for the programs: the user is not root, and the system is Debian.
        const string Script =
            """root=$0; . "$root/infra/common.sh"; id() { echo 1000; }; command() { [ "$2" = apt-get ] || [ "$2" = present ]; }; need_packages present absent""";
        using var shell = Process.Start(
            new ProcessStartInfo("/bin/sh", ["-c", Script, Checkout.Root])
            {
                RedirectStandardOutput = true,
                RedirectStandardError = true,
            }
        )!;

        var error = await shell.StandardError.ReadToEndAsync();
        await shell.WaitForExitAsync();

        Assert.Equal((2, ""), (shell.ExitCode, await shell.StandardOutput.ReadToEndAsync()));
        Assert.EndsWith("sudo apt-get install --no-install-recommends absent\n", error, StringComparison.Ordinal);
    }
}
