using Calibration.Contracts.Client;
using Calibration.Contracts.V1;
using Calibration.ServiceDefaults.Api;
using FluentValidation;

namespace Calibration.ServiceDefaults.Signing;

/// <summary>What is asked of a list. A service that signs lists derives its validator from this.</summary>
public abstract class SignManyValidator : AbstractValidator<SignManyRequest>
{
    protected SignManyValidator()
    {
        RuleFor(request => request.Credential).Required();
        RuleFor(request => request.Records)
            .Must(records => records.Count is > 0 and <= CalibrationClient.LongestSigningList)
            .Because(Texts.Get("fault.signing_list", CalibrationClient.LongestSigningList))
            .Must(records => records.DistinctBy(record => record.VerificationId).Count() == records.Count)
            .Because(Texts.Get("fault.signing_twice"));
        RuleForEach(request => request.Records)
            .ChildRules(each =>
            {
                each.RuleFor(record => record.VerificationId).Required();
                each.RuleFor(record => record.Hash).Required();
            });
    }
}
