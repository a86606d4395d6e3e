using Calibration.Contracts.Api;
using Calibration.Metrology.Texts;
using FluentValidation;

namespace Calibration.ServiceDefaults.Api;

/// <summary>Validation rules that give their cause in both languages.</summary>
public static class Rules
{
    /// <summary>Gives the cause for the rule before it.</summary>
    public static IRuleBuilderOptions<T, TValue> Because<T, TValue>(
        this IRuleBuilderOptions<T, TValue> rule,
        Text cause
    ) => rule.WithState(_ => cause);

    /// <summary>Present, and neither blank nor an unspecified choice.</summary>
    public static IRuleBuilderOptions<T, TValue> Required<T, TValue>(this IRuleBuilder<T, TValue> rule) =>
        rule.NotEmpty().Because(Texts.Get("fault.required"));

    public static IRuleBuilderOptions<T, string> AtMost<T>(this IRuleBuilder<T, string> rule, int characters) =>
        rule.MaximumLength(characters).Because(Texts.Get("fault.too_long", characters));

    public static IRuleBuilderOptions<T, string> Reason<T>(this IRuleBuilder<T, string> rule) =>
        rule.Required().AtMost(RequestLimits.ReasonLength);

    /// <summary>A civil date, or empty.</summary>
    public static IRuleBuilderOptions<T, string> Date<T>(this IRuleBuilder<T, string> rule) =>
        rule.Must(text => text.Length == 0 || CivilDates.Parse(text) is not null).Because(Texts.Get("fault.date"));
}
