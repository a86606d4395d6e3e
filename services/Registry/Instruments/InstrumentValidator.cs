using Calibration.Registry.Entries;
using FluentValidation;

namespace Calibration.Registry.Instruments;

/// <summary>An instrument may be of any kind, whether or not the lab can verify it. Its procedure is checked by <see cref="KnownProcedures"/>.</summary>
internal sealed class InstrumentValidator : AbstractValidator<InstrumentDetails>
{
    public InstrumentValidator()
    {
        RuleFor(instrument => instrument.Device).Required().IsNameplate(anyUnit: true, needsSerial: false);
        RuleFor(instrument => instrument.Device.Serial)
            .Required()
            .When(instrument => instrument.Device is not null && string.IsNullOrWhiteSpace(instrument.AssetNumber));
        RuleFor(instrument => instrument.AssetNumber).AtMost(100);
        RuleFor(instrument => instrument.Location).AtMost(200);
        RuleFor(instrument => instrument.IntervalMonths).Months().When(instrument => instrument.HasIntervalMonths);
    }
}
