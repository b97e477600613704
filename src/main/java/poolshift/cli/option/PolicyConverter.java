package poolshift.cli.option;

import picocli.CommandLine.ITypeConverter;
import picocli.CommandLine.TypeConversionException;
import poolshift.plan.Policy;

/** Reads {@code --policy}. */
public final class PolicyConverter implements ITypeConverter<Policy> {
    @Override
    public Policy convert(String text) {
        for (Policy policy : Policy.values()) {
            if (policy.label().equalsIgnoreCase(text.strip())) {
                return policy;
            }
        }
        throw new TypeConversionException("'" + text + "' is not one of edp+, edp, edf and llf");
    }
}
