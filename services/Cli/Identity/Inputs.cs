using System.CommandLine;
using Calibration.Cli.Api;
using Calibration.Contracts.V1;

namespace Calibration.Cli.Identity;

/// <summary>The arguments and options that these commands share.</summary>
internal static class Inputs
{
    public const string NewPasswordVariable = "CALIB_NEW_PASSWORD";

    private static readonly string[] RoleWords =
    [
        "administrator",
        "registrar",
        "verifier",
        "checker",
        "approver",
        "auditor",
        "reader",
        "receptionist",
    ];

    public static Argument<string> Login() => new("LOGIN") { Description = "The person's login or id." };

    public static Argument<string> Lab() => new("LAB") { Description = "The lab's name or id." };

    public static Argument<string[]> Roles() =>
        new Argument<string[]>("ROLE")
        {
            Description = "One or more roles.",
            Arity = ArgumentArity.OneOrMore,
        }.AcceptOnlyFromAmong(RoleWords);

    public static Option<string> Reason() => Required("--reason", "Why. The history keeps it.");

    public static Option<string> Required(string name, string description) =>
        new(name) { Description = description, Required = true };

    public static Option<string> Optional(string name, string description) => new(name) { Description = description };

    /// <summary>An option's text; empty if it is absent.</summary>
    public static string Text(this ParseResult line, Option<string> option) => line.GetValue(option) ?? "";

    public static void IfGiven(this ParseResult line, Option<string> option, Action<string> take)
    {
        if (line.GetValue(option) is { } value)
        {
            take(value);
        }
    }

    public static IEnumerable<Role> RolesOf(this ParseResult line, Argument<string[]> roles) =>
        line.GetRequiredValue(roles).Select(word => Enum.Parse<Role>(word, ignoreCase: true));

    /// <summary>A password that is being chosen. What is typed unseen is asked twice.</summary>
    public static string NewPassword(string variable = NewPasswordVariable)
    {
        var password = Password.Ask("New password (新密码): ", variable);
        var typed = !Console.IsInputRedirected && Connection.Variable(variable) is null;
        if (typed && Password.Ask("Again (再次输入): ", variable) != password)
        {
            throw Connection.Refusal("identity.passwords_differ");
        }

        return password;
    }
}
