using System.Text;

namespace Calibration.Cli.Api;

/// <summary>A password is never an argument, which other users of the machine could read.</summary>
internal static class Password
{
    /// <summary>From the variable if it is set; else a line of standard input, unseen if that is a terminal.</summary>
    public static string Ask(string prompt = "Password (密码): ", string variable = "CALIB_PASSWORD")
    {
        if (Environment.GetEnvironmentVariable(variable) is { Length: > 0 } given)
        {
            return given;
        }

        if (Console.IsInputRedirected)
        {
            if (Console.ReadLine() is not { Length: > 0 } line)
            {
                throw Connection.Refusal("api.password", variable);
            }

            return line;
        }

        Console.Error.Write(prompt);
        var typed = new StringBuilder();
        for (ConsoleKeyInfo key; (key = Console.ReadKey(intercept: true)).Key != ConsoleKey.Enter; )
        {
            if (key.Key == ConsoleKey.Backspace)
            {
                typed.Length = Math.Max(0, typed.Length - 1);
            }
            else if (!char.IsControl(key.KeyChar))
            {
                typed.Append(key.KeyChar);
            }
        }

        Console.Error.WriteLine();
        return typed.ToString();
    }
}
