using System.Net.Mail;
using System.Text;
using Calibration.Contracts.Api;
using Calibration.Registry.Identity.People;
using FluentValidation;

namespace Calibration.Registry.Identity;

/// <summary>What names, logins, passwords, roles and dates must be.</summary>
internal static class IdentityRules
{
    private const int ShortestPassword = 12;
    private const int LongestPassword = 256;

    /// <summary>A name that documents print: one line, or empty.</summary>
    public static IRuleBuilderOptions<T, string> PrintedName<T>(this IRuleBuilder<T, string> rule) =>
        rule.AtMost(100)
            .Must(name =>
                !name.Any(letter =>
                    char.IsControl(letter)
                    || char.GetUnicodeCategory(letter) is System.Globalization.UnicodeCategory.Format
                )
            )
            .Because(Texts.Get("fault.one_visible_line"));

    public static IRuleBuilderOptions<T, string> Login<T>(this IRuleBuilder<T, string> rule) =>
        rule.Required()
            .AtMost(64)
            .Must(login =>
                PersonState
                    .LoginOf(login)
                    .EnumerateRunes()
                    .All(letter => Rune.IsLetterOrDigit(letter) || letter.Value is '.' or '_' or '-' or '@')
            )
            .Because(Texts.Get("fault.login"));

    public static IRuleBuilderOptions<T, string> PersonEmail<T>(this IRuleBuilder<T, string> rule) =>
        rule.AtMost(254)
            .Must(text => text.Length == 0 || (MailAddress.TryCreate(text, out var address) && address.Address == text))
            .Because(Texts.Get("fault.person_email"));

    public static IRuleBuilderOptions<T, string> NewPassword<T>(this IRuleBuilder<T, string> rule) =>
        rule.Must(password => password.EnumerateRunes().Count() is >= ShortestPassword and <= LongestPassword)
            .Because(Texts.Get("fault.password_length", ShortestPassword, LongestPassword))
            .Must(password => !IsPattern(password))
            .Because(Texts.Get("fault.password_pattern"));

    /// <summary>An IANA time zone as the database of zones spells it, or empty.</summary>
    public static IRuleBuilderOptions<T, string> TimeZone<T>(this IRuleBuilder<T, string> rule) =>
        rule.Must(id =>
                id.Length == 0
                || (
                    TimeZoneInfo.TryFindSystemTimeZoneById(id, out var zone)
                    && zone.HasIanaId
                    && zone.Id == id
                    && char.IsAsciiLetterUpper(id[0])
                )
            )
            .Because(Texts.Get("fault.time_zone"));

    public static IRuleBuilderOptions<T, Role> LabRole<T>(this IRuleBuilder<T, Role> rule) =>
        rule.Must(role => role is not (Role.Unspecified or Role.InstituteAdministrator))
            .Because(Texts.Get("fault.lab_role"));

    /// <summary>The last day of something that is being given, which must not have passed; null for an empty date.</summary>
    public static DateOnly? LastDay(string date, DateOnly today, string field)
    {
        var lastDay = CivilDates.Parse(date);
        if (lastDay < today)
        {
            throw Refuse.Invalid(field, "last_day_passed", today);
        }

        return lastDay;
    }

    /// <summary>What a request's field names.</summary>
    /// <exception cref="RefusalException">NOT_FOUND, for this cause.</exception>
    public static T Found<T>(this T? named, string field, string cause)
        where T : class
    {
        if (named is null)
        {
            throw Refuse.NotFound(field, cause);
        }

        return named;
    }

    /// <summary>The stream of what a request's field names.</summary>
    public static async Task<Loaded<T>> FoundAsync<T>(this ValueTask<Loaded<T>> loading, string field, string cause)
        where T : class, IState<T>
    {
        var stream = await loading;
        stream.State.Found(field, cause);
        return stream;
    }

    // Few different characters, or mostly a run such as 123456 or abcdef.
    private static bool IsPattern(string password) =>
        password.Distinct().Count() < 5
        || password.Zip(password.Skip(1)).Count(pair => Math.Abs(pair.Second - pair.First) > 1) < 4;
}
