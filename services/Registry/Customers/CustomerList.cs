namespace Calibration.Registry.Customers;

internal sealed class CustomerList()
    : SortedListing<CustomerState, Customer>(
        ServiceNames.Registry,
        "customers",
        customer => customer.Id,
        new("name", "data #>> '{details,name}'", customer => customer.Details.Name),
        new("code", "data #>> '{details,code}'", customer => customer.Details.Code),
        new("address", "data #>> '{details,address}'", customer => customer.Details.Address)
    );
