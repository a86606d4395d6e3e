using System.Diagnostics;

namespace Calibration.Services.Tests.Operations;

/// <summary>Someone who is not root, with a home of their own: nobody, if the tests run as root, and otherwise the tests' own user.</summary>
internal sealed class OrdinaryUser : IDisposable
{
    private readonly TestFolder home = new();
    private readonly string[] program = ["dotnet", Calib.Program];

    /// <summary>Makes the home, and copies a file into it.</summary>
    public OrdinaryUser(string file)
    {
        File.Copy(file, PathOf(Path.GetFileName(file)));
        if (Environment.IsPrivilegedProcess)
        {
            // The checkout may lie where only root can go.
            using var copy = Process.Start(
                "/bin/sh",
                ["-c", """cp -r "$0" "$1/bin" && chown -R nobody "$1" """, AppContext.BaseDirectory, home.Root]
            );
            copy.WaitForExit();
            Assert.Equal(0, copy.ExitCode);
            program =
            [
                "setpriv",
                "--reuid=nobody",
                "--regid=nogroup",
                "--clear-groups",
                "dotnet",
                PathOf("bin", Path.GetFileName(Calib.Program)),
            ];
        }
    }

    public string PathOf(params string[] parts) => home.PathOf(parts);

    public Calib Start(params string[] arguments) =>
        Calib.StartBy(
            ["env", "--chdir", home.Root, .. program],
            new()
            {
                ["HOME"] = home.Root,
                ["XDG_DATA_HOME"] = home.Root,
                ["TMPDIR"] = home.Root,
            },
            arguments
        );

    public async Task<CalibResult> RunAsync(params string[] arguments)
    {
        await using var calib = Start(arguments);
        return await calib.EndedAsync();
    }

    public void Dispose() => home.Dispose();
}
