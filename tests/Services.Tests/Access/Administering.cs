using Calibration.Contracts.Client;
using Calibration.Contracts.V1;

namespace Calibration.Services.Tests.Access;

/// <summary>The administrators' calls that many tests make.</summary>
internal static class Administering
{
    public static string NewId() => CalibrationClient.NewRequestId();

    public static Task<Member> SetRolesAsync(this TestLab lab, StaffAccount account, params Role[] roles) =>
        lab
            .Administrator.Client.Identity.SetRolesAsync(
                new()
                {
                    RequestId = NewId(),
                    PersonId = account.Person.Id,
                    Roles = { roles },
                }
            )
            .ResponseAsync;

    public static Task<CreateKeyResponse> NewKeyAsync(this StaffAccount account, params Role[] roles) =>
        account
            .Client.Identity.CreateKeyAsync(
                new()
                {
                    RequestId = NewId(),
                    Name = "台架 1",
                    Roles = { roles },
                }
            )
            .ResponseAsync;

    public static Task<Person> SetDisabledAsync(this CalibrationClient institute, string personId, bool disabled) =>
        institute
            .Identity.SetPersonDisabledAsync(
                new()
                {
                    RequestId = NewId(),
                    PersonId = personId,
                    Disabled = disabled,
                    Reason = "调动",
                }
            )
            .ResponseAsync;

    public static async Task<Caller> CallerAsync(this CalibrationClient client) =>
        (await client.Identity.WhoAmIAsync(new())).Caller;

    /// <summary>The reason of each call's refusal, or "OK", in order of the alphabet.</summary>
    public static async Task<string[]> OutcomesAsync(IEnumerable<Task> calls) =>
        [.. (await Task.WhenAll(calls.Select(OutcomeAsync))).Order(StringComparer.Ordinal)];

    private static async Task<string> OutcomeAsync(Task call)
    {
        try
        {
            await call;
            return "OK";
        }
        catch (Grpc.Core.RpcException refusal)
        {
            return ApiError.From(refusal).Reason;
        }
    }
}
