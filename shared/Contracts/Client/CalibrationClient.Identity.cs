using Calibration.Contracts.V1;

namespace Calibration.Contracts.Client;

public sealed partial class CalibrationClient
{
    /// <summary>Labs, people, sign-ins and keys.</summary>
    public IdentityService.IdentityServiceClient Identity => new(Invoker);

    /// <summary>A client on the same connection, under a new session in a lab, or in the person's first.</summary>
    public async Task<CalibrationClient> SignInAsync(
        string login,
        string password,
        string labId = "",
        CancellationToken cancellation = default
    ) =>
        As(
            (
                await Identity.SignInAsync(
                    new()
                    {
                        Login = login,
                        Password = password,
                        LabId = labId,
                    },
                    cancellationToken: cancellation
                )
            ).Token
        );
}
