using Calibration.Contracts.V1;
using Calibration.Metrology.Texts;

namespace Calibration.ServiceDefaults.Access;

/// <summary>Roles, in words.</summary>
public static class RoleNames
{
    public static Text Of(Role role) => Texts.Get($"role.{role}");

    public static Text AnyOf(IEnumerable<Role> roles) =>
        roles.Select(Of).Aggregate((first, second) => Texts.Get("either", first, second));
}
